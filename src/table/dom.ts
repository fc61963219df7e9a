import type { RowIcon } from '../core/presentation/listings/rowIcon';

type Attributes = Readonly<Record<string, string | undefined>>;

/** Strings become text nodes. Nothing in the table is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: (Node | string | undefined)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  setAttributes(created, attributes);
  created.append(...children.filter((child) => child !== undefined));
  return created;
}

export function setAttributes(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) target.removeAttribute(name);
    else if (target.getAttribute(name) !== value) target.setAttribute(name, value);
  }
}

export function icon({ icon: name, color }: RowIcon): HTMLElement {
  const created = element('span', { class: `codicon codicon-${name}`, 'aria-hidden': 'true' });
  if (color) created.style.setProperty('--glyph', `var(--vscode-${color.replaceAll('.', '-')})`);
  return created;
}

/** Like `replaceChildren`, but what stays is not detached, which would lose the focus and a click under way. */
export function arrange(parent: Element, children: readonly Element[]): void {
  const kept = new Set(children);
  for (const child of [...parent.children]) if (!kept.has(child)) child.remove();
  children.forEach((child, index) => {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  });
}

/** What VS Code tests in the `when` clauses of a context menu, and passes to its commands. */
export function menuContext(values: Readonly<Record<string, string | boolean>>): Attributes {
  return { 'data-vscode-context': JSON.stringify({ ...values, preventDefaultContextMenuItems: true }) };
}

export function openMenuAt(target: Element): void {
  const { left, bottom } = target.getBoundingClientRect();
  const position = { clientX: Math.max(left, 0) + 24, clientY: bottom };
  target.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true, ...position }));
}

const isMac = navigator.userAgent.includes('Macintosh');

/** Ctrl, or Cmd on a Mac. */
export function hasControl(event: KeyboardEvent | MouseEvent): boolean {
  return isMac ? event.metaKey : event.ctrlKey;
}

/** Handles keys with names such as `Ctrl+Shift+ArrowLeft`. VS Code gets the others. */
export function bindKeys(target: HTMLElement, bindings: Readonly<Record<string, () => void>>): void {
  target.addEventListener('keydown', (event) => {
    const hasOtherModifier = event.altKey || (isMac ? event.ctrlKey : event.metaKey);
    if (event.target !== target || event.isComposing || hasOtherModifier) return;
    const handle = bindings[`${hasControl(event) ? 'Ctrl+' : ''}${event.shiftKey ? 'Shift+' : ''}${nameOf(event)}`];
    if (!handle) return;
    event.preventDefault();
    event.stopPropagation();
    handle();
  });
}

function nameOf({ key, code }: KeyboardEvent): string {
  if (key === ' ') return 'Space';
  if (/^[a-z]$/i.test(key)) return key.toUpperCase();
  // A layout without Latin letters has its shortcuts where a US keyboard does.
  return /^\p{L}$/u.test(key) ? code.replace('Key', '') : key;
}
