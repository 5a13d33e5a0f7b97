// What the report's stylesheet says in print, for the classes that a PDF needs.

export const COLOURS = {
  text: '#1f2328',
  faint: '#59636e',
  rule: '#d8dadd',
  shade: '#f4f5f6',
  blue: '#1f6fd0',
  green: '#2c8a4b',
  orange: '#d96f13',
  purple: '#8250df',
  red: '#cf222e',
  warning: '#9a6700',
};

/** A4, in points. */
export const PAGE = { width: 595.28, height: 841.89, side: 46, top: 50, bottom: 70 };
/** What cannot be divided must fit on a page, under the headings that are kept with it. */
export const TALLEST_SLAB = PAGE.height - PAGE.top - PAGE.bottom - 80;

/** Points in one of the page's pixels. */
export const PIXEL = 0.75;
export const TEXT_SIZE = 9;

/** As SVG's own attributes. */
export const PAINTS: Partial<Record<string, Record<string, string>>> = {
  middle: { 'text-anchor': 'middle' },
  end: { 'text-anchor': 'end' },
  value: { fill: COLOURS.text },
  grid: { stroke: COLOURS.rule },
  axis: { stroke: COLOURS.faint },
  reach: { fill: 'none' },
  stretch: { fill: 'none' },
  lane: { fill: COLOURS.shade },
  band: { fill: COLOURS.blue, 'fill-opacity': '0.42' },
  solid: { fill: COLOURS.blue, 'fill-opacity': '0.08' },
  mean: { fill: 'none', stroke: COLOURS.blue, 'stroke-width': '2' },
  trace: {
    fill: 'none',
    stroke: COLOURS.blue,
    'stroke-width': '1.25',
    'stroke-linejoin': 'round',
    'stroke-linecap': 'round',
  },
  mark: { stroke: COLOURS.warning, 'stroke-width': '3' },
  info: { stroke: COLOURS.faint },
  warning: { fill: COLOURS.warning },
  fill: { fill: COLOURS.blue },
  'of-gaps': { fill: COLOURS.red },
  'of-words': { fill: COLOURS.blue },
  'of-spaces': { fill: COLOURS.green },
  'of-tabs': { fill: COLOURS.orange },
  'of-otherBlanks': { fill: COLOURS.red },
  'of-lineEndings': { fill: COLOURS.purple },
  'of-bom': { fill: COLOURS.faint },
};
