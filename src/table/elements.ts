import type { Glyph } from '../core/listings/glyph';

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

export function icon({ icon: name, color }: Glyph): HTMLElement {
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
