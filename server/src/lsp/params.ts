// Checks a message's parameters, since TypeScript's types end at the wire. The compiler ties each check to its type.
import type { Position, Range } from 'vscode-languageserver';
import { WordspaceError } from '../errors';
import type { TableOptions, TableSettings } from '../tables/model';

/** The check of a single value. It fits that type alone, so a choice that is added to a type must be added here. */
class Scalar<in out Value> {
  declare readonly value: Value;

  constructor(
    readonly expected: string,
    readonly test: (value: unknown) => boolean,
  ) {}
}

/** What a `Value` must look like: a scalar, a list of one shape, or fields, of which those in `?` may be left out. */
export type Shape<Value = unknown> = [Value] extends [number]
  ? Scalar<number>
  : [Value] extends [string | number | boolean]
    ? Scalar<Value>
    : [Value] extends [readonly (infer Item)[]]
      ? readonly [Shape<Item>]
      : Fields<Value>;

type Fields<Value> = {
  readonly [Name in keyof Value & string as undefined extends Value[Name] ? `${Name}?` : Name]: Shape<
    NonNullable<Value[Name]>
  >;
};

export interface InDocument {
  textDocument: { uri: string };
}

export interface AtPosition extends InDocument {
  position: Position;
}

const isString = (value: unknown): value is string => typeof value === 'string';

export const STRING = new Scalar<string>('a string', isString);
export const BOOLEAN = new Scalar<boolean>('true or false', (value) => typeof value === 'boolean');
export const INTEGER = new Scalar<number>('a whole number', Number.isSafeInteger);
export const COUNT = new Scalar<number>(
  'a whole number from 0',
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
);
export const NUMBER = new Scalar<number>('a number', Number.isFinite);
export const GIGABYTES = new Scalar<number>('a number from 0 up', (value) => typeof value === 'number' && value >= 0);
export const URI_STRING = new Scalar<string>('a URI', (value) => isString(value) && /^[a-z][\w+.-]*:/i.test(value));
export const TOKEN = new Scalar<string | number>(
  'a string or a whole number',
  (value) => isString(value) || Number.isInteger(value),
);
export const POSITION: Shape<Position> = { line: COUNT, character: COUNT };
export const RANGE: Shape<Range> = { start: POSITION, end: POSITION };
export const WITH_URI = { uri: URI_STRING };
export const IN_DOCUMENT: Shape<InDocument> = { textDocument: WITH_URI };
export const AT_POSITION: Shape<AtPosition> = { ...IN_DOCUMENT, position: POSITION };

export const TABLE_OPTIONS: Shape<TableOptions> = {
  'delimiter?': STRING,
  'decimal?': oneOf('.', ','),
  'missing?': [STRING],
};

export const TABLE_SETTINGS: Shape<TableSettings> = { ...TABLE_OPTIONS, 'decimal?': oneOf('.', ',', 'auto') };

export function oneOf<const Choices extends string[]>(...values: Choices): Scalar<Choices[number]> {
  return new Scalar(`one of ${values.join(', ')}`, (value) => values.includes(value as string));
}

/** Throws a `usage` error that names the first field that is wrong. */
export function checkParams<Value>(value: unknown, shape: Shape<Value>, path = 'params'): asserts value is Value {
  checkValue(value, shape, path);
}

function checkValue(value: unknown, shape: unknown, path: string): void {
  const refuse = (expected: string): never => {
    throw new WordspaceError('usage', `${path} must be ${expected}`);
  };
  if (shape instanceof Scalar) {
    if (!shape.test(value)) refuse(shape.expected);
  } else if (Array.isArray(shape)) {
    if (!Array.isArray(value)) refuse('a list');
    (value as unknown[]).forEach((item, index) => checkValue(item, shape[0], `${path}[${index}]`));
  } else {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse('an object');
    for (const [key, fieldShape] of Object.entries(shape as object)) {
      const name = key.replace('?', '');
      const field = (value as Record<string, unknown>)[name];
      if (name === key || (field !== undefined && field !== null)) checkValue(field, fieldShape, `${path}.${name}`);
      // Some clients write null for what they leave out.
      else delete (value as Record<string, unknown>)[name];
    }
  }
}
