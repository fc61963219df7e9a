/** The words of each command in a line for the shell, near enough to tell which programs it starts. */
export function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  for (const [token] of line.matchAll(/"[^"]*"?|'[^']*'?|[;&|()\n]|[^\s;&|()"']+/g)) {
    if (/^[;&|()\n]$/.test(token)) commands.push([]);
    else commands.at(-1)?.push(token.replace(/^["']|["']$/g, ''));
  }
  return commands;
}
