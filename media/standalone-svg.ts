const PAINT = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray', 'fill-opacity', 'opacity'];
const LETTERING = ['font-size', 'font-weight', 'text-anchor', 'dominant-baseline', 'text-decoration-line'];
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** In the forms that drawing programs read as well as browsers. */
function plain(value: string): string {
  if (value === 'rgba(0, 0, 0, 0)') return 'none';
  const mixed = /^color\(srgb ([\d.]+) ([\d.]+) ([\d.]+)/.exec(value);
  return mixed
    ? `rgb(${mixed
        .slice(1)
        .map(part => Math.round(Number(part) * 255))
        .join(', ')})`
    : value.replaceAll('px', '');
}

/** A drawing of the page as a file that needs nothing else: dark on white for print, whatever the theme is. */
export function standaloneSvg(drawn: SVGSVGElement, title: string): string {
  const svg = drawn.cloneNode(true) as SVGSVGElement;
  const copies = svg.querySelectorAll('*');
  drawn.classList.add('print');
  for (const [index, element] of drawn.querySelectorAll('*').entries()) {
    const copy = copies[index];
    if (['g', 'title'].includes(element.tagName)) continue;
    const style = getComputedStyle(element);
    for (const name of element.tagName === 'text' ? [...PAINT, ...LETTERING] : PAINT)
      copy.setAttribute(name.replace('-line', ''), plain(style.getPropertyValue(name)));
    // A text's halo would cover it in a program that does not know paint-order.
    if (element.tagName === 'text') copy.setAttribute('stroke', 'none');
  }
  drawn.classList.remove('print');

  const [heading, paper] = ['title', 'rect'].map(name => document.createElementNS(svg.namespaceURI, name));
  heading.textContent = title;
  for (const [name, value] of Object.entries({ width: '100%', height: '100%', fill: 'white' }))
    paper.setAttribute(name, value);
  svg.prepend(heading, paper);
  svg.setAttribute('viewBox', `0 0 ${svg.getAttribute('width')} ${svg.getAttribute('height')}`);
  svg.setAttribute('font-family', 'Helvetica, Arial, sans-serif');
  return new XMLSerializer().serializeToString(svg).replace(NOT_XML, '\uFFFD');
}
