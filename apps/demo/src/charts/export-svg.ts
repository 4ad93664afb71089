// A chart as a file that looks the same without the page's style sheet.
const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 16;
const PAINT = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linejoin',
  'stroke-opacity',
];
const TYPE = ['font-size', 'font-weight', 'text-anchor', 'dominant-baseline', 'paint-order'];

function styledCopy(chart: SVGSVGElement): SVGSVGElement {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll('*');
  chart.querySelectorAll('*').forEach((element, index) => {
    const style = getComputedStyle(element);
    for (const name of element.tagName === 'text' ? [...PAINT, ...TYPE] : PAINT) {
      copies[index].setAttribute(name, style.getPropertyValue(name));
    }
  });
  return copy;
}

/** The charts inside an element, one below the other. */
export function exportSvg(figure: HTMLElement): string {
  const sheet = document.createElementNS(SVG, 'svg');
  const { backgroundColor, fontFamily } = getComputedStyle(figure);
  const paper = sheet.appendChild(document.createElementNS(SVG, 'rect'));
  const place = (element: Element, attributes: Record<string, string | number>): void => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  };
  let [right, y] = [0, MARGIN];
  for (const chart of figure.querySelectorAll<SVGSVGElement>('svg.chart')) {
    const { width, height } = chart.viewBox.baseVal;
    place(sheet.appendChild(styledCopy(chart)), { x: MARGIN, y, width, height });
    right = Math.max(right, MARGIN + width);
    y += height;
  }
  const size = { width: right + MARGIN, height: y + MARGIN };
  place(paper, { ...size, fill: backgroundColor });
  place(sheet, { ...size, viewBox: `0 0 ${size.width} ${size.height}`, 'font-family': fontFamily });
  // XML has no way to write most control characters, which a task's name may hold.
  return new XMLSerializer().serializeToString(sheet).replace(/\p{Cc}/gu, ' ');
}
