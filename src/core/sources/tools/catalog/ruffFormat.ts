import { filesEnding, words } from '../catalogShorthands';
import type { Tool } from '../tool';

const CHECK = 'ruff format --check --force-exclude --no-cache';

export const ruffFormat: Tool = {
  declaration: {
    id: 'ruff-format',
    title: 'Ruff format',
    configs: words('.ruff.toml#format ruff.toml#format pyproject.toml#tool.ruff.format'),
    pythonPackage: 'ruff',
    command: [...words(CHECK), '.'],
    fileCommand: [...words(CHECK), '${file}'],
    dependsOn: 'file',
    configFiles: '.ignore',
    // No Markdown: a new Ruff finds those files itself, and an old one would format them as Python.
    files: filesEnding('py pyi ipynb'),
    // This overrides the project's `output-format`. An old Ruff would refuse the option, and ignores the variable.
    env: { RUFF_OUTPUT_FORMAT: 'concise' },
    source: 'ruff-format',
    skipIgnored: true,
    exitCodes: { findings: [1], stoppedEarly: [2] },
    unformatted: String.raw`^Would reformat: (.+)$|^(.+?)(?::cell \d+)?(?::\d+:\d+)?: unformatted: `,
    fix: { command: words('ruff format --force-exclude --no-cache ${files}') },
  },
  // Also as a list of words, as in noxfile.py.
  scriptPattern: /\bruff(?:-|(?:@[\w.]{1,20})?["', ]{1,5})format\b/,
  commands: ['ruff format'],
  dependenceOf: ({ configText }) => (/^include\b/m.test(configText) ? 'project' : 'file'),
  ownCommands: [CHECK],
};
