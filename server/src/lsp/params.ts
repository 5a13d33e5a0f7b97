// The shapes that parameters must have. TypeScript's types end at the wire.
import { WordspaceError } from '../errors';

/** An object's fields, where a name that ends in `?` may be left out; a list of one shape; or a single value. */
export type Shape = Scalar | [Shape] | { readonly [field: string]: Shape };

class Scalar {
  constructor(
    readonly expected: string,
    readonly test: (value: unknown) => boolean,
  ) {}
}

export const STRING: Shape = new Scalar('a string', (value) => typeof value === 'string');
export const BOOLEAN: Shape = new Scalar('true or false', (value) => typeof value === 'boolean');
export const INTEGER: Shape = new Scalar('a whole number', Number.isSafeInteger);
export const COUNT: Shape = new Scalar(
  'a whole number from 0',
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
);
export const URI_STRING: Shape = new Scalar(
  'a URI',
  (value) => typeof value === 'string' && /^[a-z][\w+.-]*:/i.test(value),
);
export const POSITION: Shape = { line: COUNT, character: COUNT };
export const RANGE: Shape = { start: POSITION, end: POSITION };
export const WITH_URI = { uri: URI_STRING };
export const AT_POSITION = { textDocument: WITH_URI, position: POSITION };

export function oneOf(...values: string[]): Shape {
  return new Scalar(`one of ${values.join(', ')}`, (value) => values.includes(value as string));
}

export function checkParams(value: unknown, shape: Shape, path = 'params'): void {
  const refuse = (expected: string): never => {
    throw new WordspaceError('usage', `${path} must be ${expected}`);
  };
  if (shape instanceof Scalar) {
    if (!shape.test(value)) refuse(shape.expected);
  } else if (Array.isArray(shape)) {
    if (!Array.isArray(value)) refuse('a list');
    (value as unknown[]).forEach((item, index) => checkParams(item, shape[0], `${path}[${index}]`));
  } else {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse('an object');
    for (const [key, fieldShape] of Object.entries(shape)) {
      const name = key.replace('?', '');
      const field = (value as Record<string, unknown>)[name];
      if (name === key || (field !== undefined && field !== null)) checkParams(field, fieldShape, `${path}.${name}`);
      // Some clients write null for what they leave out.
      else delete (value as Record<string, unknown>)[name];
    }
  }
}
