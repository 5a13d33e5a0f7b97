// Our own markup, read back as a tree. A PDF is drawn from it, so that it always says what the page says.
import { Parser } from 'htmlparser2';

export interface Element {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: Node[];
}

export type Node = Element | string;

export function parseMarkup(source: string): Element {
  const open: Element[] = [{ name: 'div', attributes: {}, children: [] }];
  const add = (node: Node): void => {
    const { children } = open[open.length - 1];
    // The parser gives a text with entities in several pieces.
    if (typeof node === 'string' && typeof children.at(-1) === 'string')
      children.push((children.pop() as string) + node);
    else children.push(node);
  };
  const onopentag = (name: string, attributes: Element['attributes']): void => {
    const element = { name: name.toLowerCase(), attributes, children: [] };
    add(element);
    open.push(element);
  };
  const handlers = { onopentag, ontext: add, onclosetag: () => void open.pop() };
  new Parser(handlers, { recognizeSelfClosing: true, lowerCaseAttributeNames: false }).end(source);
  return open[0];
}

export function childrenOf({ children }: Element): Element[] {
  return children.filter((child) => typeof child !== 'string');
}

/** Those of that name at any depth, but none inside another. */
export function descendants(element: Element, name: string): Element[] {
  return childrenOf(element).flatMap((child) => (child.name === name ? child : descendants(child, name)));
}

export function classesOf({ attributes }: Element): string[] {
  return attributes.class?.split(' ') ?? [];
}

export function textOf(node: Node): string {
  return typeof node === 'string' ? node : node.children.map(textOf).join('');
}
