// A chart or a report as a PDF. It is a bundle of its own, with the PDF library, and is loaded only for a PDF.
import { drawSvg } from './draw-svg';
import { childrenOf, parseMarkup } from './elements';
import { layOut } from './flow';
import { Pen } from './pen';
import { paginate, sideBySide } from './slab';
import { COLOURS, PAGE, PIXEL, TEXT_SIZE } from './theme';

/** One page of the picture's own size, to be placed in a paper. */
export function pictureAsPdf(svg: string, title: string): Promise<Buffer> {
  const pen = new Pen(title);
  const [root] = childrenOf(parseMarkup(svg));
  const [width, height] = [root.attributes.width, root.attributes.height].map((pixels) => Number(pixels) * PIXEL);
  pen.pdf.addPage({ size: [width, height], margin: 0 });
  drawSvg(pen, root, 0, 0, width);
  return pen.finish();
}

/** `footer` is one short line, which stands beside each page's number. */
export function pagesAsPdf({ markup, title, footer }: Record<'markup' | 'title' | 'footer', string>): Promise<Buffer> {
  const pen = new Pen(title);
  const slabs = layOut(pen, parseMarkup(markup), PAGE.width - 2 * PAGE.side, { size: TEXT_SIZE, colour: COLOURS.text });
  const pages = paginate(slabs, PAGE.height - PAGE.top - PAGE.bottom);
  const small = { size: TEXT_SIZE - 1, colour: COLOURS.faint };
  const baseline = PAGE.height - PAGE.bottom + 24;
  pages.forEach((page, at) => {
    pen.pdf.addPage({ size: [PAGE.width, PAGE.height], margin: 0 });
    sideBySide([page], [0]).draw(PAGE.side, PAGE.top);
    const number = `Page ${at + 1} of ${pages.length}`;
    pen.write(footer, PAGE.side, baseline, small);
    pen.write(number, PAGE.width - PAGE.side - pen.widthOf(number, small), baseline, small);
  });
  return pen.finish();
}
