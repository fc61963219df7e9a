/** In the order of VS Code's `SymbolKind`. */
// prettier-ignore
export const ELEMENT_KINDS = [
  'file', 'module', 'namespace', 'package', 'class', 'method', 'property', 'field', 'constructor', 'enum', 'interface',
  'function', 'variable', 'constant', 'string', 'number', 'boolean', 'array', 'object', 'key', 'null', 'enumMember',
  'struct', 'event', 'operator', 'typeParameter',
] as const;
export type ElementKind = (typeof ELEMENT_KINDS)[number];

/** Names an element within its file. It holds no position, so it survives edits. The element need not exist. */
export interface Handle {
  readonly parent: Handle | undefined;
  readonly name: string;
  readonly kind: ElementKind;
  /** From 1, among the siblings of the same name and kind, such as overloads. */
  readonly occurrence: number;
}

/** From the outermost element to the handle itself. */
export function chainOf(handle: Handle): Handle[] {
  const chain: Handle[] = [];
  for (let link: Handle | undefined = handle; link; link = link.parent) chain.push(link);
  return chain.reverse();
}

/** "Cart.total" */
export function qualifiedNameOf(handle: Handle): string {
  return chainOf(handle)
    .map(({ name }) => name)
    .join('.');
}

/** The innermost element that is or contains both. */
export function commonAncestorOf(a: Handle, b: Handle): Handle | undefined {
  const others = chainOf(b).map(stepOf);
  const chain = chainOf(a);
  const parting = chain.findIndex((link, depth) => stepOf(link) !== others[depth]);
  return parting < 0 ? a : chain[parting - 1];
}

/** "class:Cart/method:total#2". It is stored with bookmarks, so the form must not change. */
export function formatHandle(handle: Handle): string {
  return chainOf(handle).map(stepOf).join('/');
}

/** Undefined for text that `formatHandle` cannot have written. */
export function parseHandle(text: string): Handle | undefined {
  let handle: Handle | undefined;
  for (const step of text.split('/')) {
    const [, kindName, escaped = '', occurrence = '1'] = /^(\w+):([^#]*)(?:#([1-9]\d*))?$/.exec(step) ?? [];
    const kind = ELEMENT_KINDS.find((known) => known === kindName);
    if (!kind) return undefined;
    const name = escaped.replace(/%(25|2F|23)/g, decodeURIComponent);
    handle = { parent: handle, name, kind, occurrence: Number(occurrence) };
  }
  return handle;
}

function stepOf({ kind, name, occurrence }: Handle): string {
  return `${kind}:${name.replace(/[%/#]/g, encodeURIComponent)}${occurrence > 1 ? `#${occurrence}` : ''}`;
}
