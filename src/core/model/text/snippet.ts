const TOKEN =
  /\\([$}\\])|\$\w+|\$\{\w+\|((?:\\.|[^,|\\])*)(?:\\.|[^|\\])*\|\}|\$\{\w+(?:\/(?:\\.|\$\{[^}]*\}|[^}\\])*)?\}|(\$\{\w+:)|(\})/g;

/** What a snippet inserts if the user accepts every default. Variables are left out. */
export function plainTextOf(snippet: string): string {
  const defaults = new Map<string, string>();
  const open: { readonly name: string; readonly start: number }[] = [];
  let text = '';
  let copied = 0;
  for (const { 0: token, 1: escaped, 2: choice, 3: opening, 4: closing, index } of snippet.matchAll(TOKEN)) {
    text += snippet.slice(copied, index);
    copied = index + token.length;
    const name = /\w+/.exec(token)?.[0] ?? '';
    const closed = closing === undefined ? undefined : open.pop();
    if (opening !== undefined) open.push({ name, start: text.length });
    else if (closed) defaults.set(closed.name, text.slice(closed.start));
    else text += escaped ?? closing ?? choice?.replace(/\\(.)/g, '$1') ?? defaults.get(name) ?? '';
  }
  return text + snippet.slice(copied);
}

/**
 * Indents as the editor indents a snippet: later lines get the indentation of `line`, and tabs become the file's unit.
 */
export function indentedLike(text: string, line: string, fileText: string): string {
  const indent = /^[ \t]*/.exec(line)?.[0] ?? '';
  const step = /^(\t| {2,})(?=\S)/m.exec(fileText)?.[0] ?? '\t';
  return text.replace(
    /(\r?\n)(\t*)(?=[^\r\n]|$)/g,
    (_, eol: string, tabs: string) => eol + indent + step.repeat(tabs.length),
  );
}
