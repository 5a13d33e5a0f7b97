// Writes the TypeScript type of the kernel's exports, from what the AssemblyScript compiler knows of them.

/** @typedef {any} Element A function, variable or enum, as the compiler has it. Its own types clash with Node's. */

/**
 * A transform for the compiler, which changes nothing.
 * @param {(declarations: string) => void} deliver
 */
export function declareExports(deliver) {
  return class {
    afterCompile() {
      // The compiler puts `program` on the prototype.
      deliver(declarationsOf(/** @type {Element} */ (this).program.filesByName.get('index')));
    }
  };
}

/** @param {Element} index */
function declarationsOf(index) {
  /** @type {Set<string>} */
  const imports = new Set();
  const members = exportsOf(index).map(
    ([name, element]) =>
      docCommentOf(element) +
      (element.functionTypeNode
        ? `  readonly ${name}: ${signatureOf(element, imports)};`
        : `  readonly ${name}: { readonly value: ${resultType(element.type)} };`),
  );
  return [
    '// Written by the build from server/kernel/index.ts. Do not edit.',
    ...imports,
    'export interface KernelExports {',
    ...members,
    '}\n',
  ].join('\n');
}

/**
 * @param {Element} file
 * @returns {[string, Element][]}
 */
function exportsOf(file) {
  return [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];
}

/**
 * @param {Element} element
 * @param {Set<string>} imports Gains a line for each shared enum that a parameter has as its type.
 */
function signatureOf(element, imports) {
  const [{ signature }] = element.instances.values();
  const parameters = element.functionTypeNode.parameters.map(
    (/** @type {Element} */ parameter, /** @type {number} */ index) => {
      const declared = element.file.lookup(parameter.type.name.identifier.text);
      const isShared = declared?.file.internalName.startsWith('shared/');
      if (isShared) imports.add(`import type { ${declared.name} } from '../kernel/${declared.file.internalName}';`);
      return `${parameter.name.text}: ${isShared ? declared.name : parameterType(signature.parameterTypes[index])}`;
    },
  );
  return `(${parameters.join(', ')}) => ${resultType(signature.returnType)}`;
}

/** @param {unknown} type */
function parameterType(type) {
  return { bool: 'boolean', i64: 'bigint', u64: 'bigint', void: 'void' }[String(type)] ?? 'number';
}

/**
 * WebAssembly takes a boolean in, but hands one out as a number.
 * @param {unknown} type
 */
function resultType(type) {
  return String(type) === 'bool' ? '0 | 1' : parameterType(type);
}

/** @param {Element} element */
function docCommentOf({ declaration: { range } }) {
  const before = range.source.text.slice(0, range.start).replace(/(@inline|export|const|let|\s)*$/, '');
  return before.endsWith('*/') ? `  ${before.slice(before.lastIndexOf('/**'))}\n` : '';
}
