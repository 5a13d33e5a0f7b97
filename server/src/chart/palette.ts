// The colours of a chart, as SVG takes them.

export interface Palette {
  background: string;
  text: string;
  frame: string;
  grid: string;
  gap: string;
  /** Taken in turn. */
  series: readonly string[];
}

/** For print. The series are from Okabe and Ito's set, which people with a colour deficiency can tell apart. */
export const PAPER: Palette = {
  background: '#ffffff',
  text: '#1f2328',
  frame: '#59636e',
  grid: '#e4e6e9',
  gap: '#cf222e',
  series: ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#444444', '#8c6d31'],
};

export function colourOf({ series }: Palette, index: number): string {
  return series[index % series.length];
}
