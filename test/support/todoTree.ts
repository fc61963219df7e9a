/** Settings with dotted keys, nested as VS Code gives them. */
export function scopeOf(flat: Record<string, unknown>, section = 'todo-tree') {
  const tree = {};
  for (const [key, value] of Object.entries(flat)) {
    const names = key.split('.');
    names.slice(0, -1).reduce((node, name) => (node[name] ??= {}), tree)[names.at(-1)] = value;
  }
  return { [section]: tree };
}
