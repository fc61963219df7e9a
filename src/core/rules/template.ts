/** Fills in `$1`, `$<name>`, `$&` and `$$` as `String.replace` does. A reference to a missing group is kept. */
export function expand(template: string, match: RegExpExecArray): string {
  if (!template.includes('$')) return template;
  const isGroup = (digits: string): boolean => Number(digits) > 0 && Number(digits) < match.length;

  return template.replace(/\$(?:[$&]|\d\d?|<[^>$]*>)/g, (reference) => {
    const key = reference.slice(1);
    if (key === '$') return '$';
    if (key === '&') return match[0];
    if (key.startsWith('<')) {
      const name = key.slice(1, -1);
      return match.groups && name in match.groups ? (match.groups[name] ?? '') : reference;
    }
    if (isGroup(key)) return match[Number(key)] ?? '';
    // With fewer than ten groups, `$10` is the first group and a zero.
    return isGroup(key.charAt(0)) ? (match[Number(key.charAt(0))] ?? '') + key.slice(1) : reference;
  });
}
