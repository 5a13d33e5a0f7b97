// A chart as it is saved. It is a bundle of its own, loaded on first use.
import { makeVisible } from '../words/strings';
import { drawChart, type Canvas } from './chart';
import { titleOf } from './description';
import type { Plot } from './model';
import { PAPER } from './palette';

/** About the width of the text on a page, where the labels are 9 points high. */
const SIZE = { width: 640, height: 400 };

export function drawOnPaper(plot: Plot, view: Pick<Canvas, 'x' | 'y'>): { svg: string; title: string } {
  return { svg: drawChart(plot, { ...SIZE, ...view, palette: PAPER }).svg.source, title: makeVisible(titleOf(plot)) };
}
