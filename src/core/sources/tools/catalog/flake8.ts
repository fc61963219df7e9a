import {
  exclusionsFor,
  filesEnding,
  hasOption,
  PYTHON_ENV,
  PYTHON_FILE,
  UNPARSED,
  when,
  withOptions,
  words,
} from '../catalogShorthands';
import { wordsOf, type Settings } from '../detection/toolSettings';
import type { Tool } from '../tool';

const LINT = words('flake8 --format=default');
const FILES = filesEnding('py');

export const flake8: Tool = {
  declaration: {
    id: 'flake8',
    title: 'Flake8',
    configs: words('setup.cfg#flake8 tox.ini#flake8 .flake8 pyproject.toml#tool.flake8'),
    pythonPackage: 'flake8',
    command: [...LINT, '${files}'],
    fileCommand: [...LINT, '${file}'],
    dependsOn: 'file',
    configFiles: '.isort.cfg',
    files: FILES,
    env: PYTHON_ENV,
    format: 'text',
    source: 'flake8',
    // Plug-ins that read the syntax tree have its offsets. Those that read lines or tokens count characters.
    columns: 'bytes',
    columnsByCode: { '(?:[EW]\\d|Q0|C81)\\d+': 'codePoints' },
    skipIgnored: true,
    ignoreComment: { atEnd: 'noqa: ${rules}', covers: 'statement' },
    exitCodes: { findings: [1] },
    stoppedEarly: [{ code: 'E999|E902', reason: UNPARSED }],
  },
  // Flake8 reads only the working folder's configuration.
  checksNested: () => false,
  configure: ({ settings }) => ({
    files: [FILES, ...['exclude', 'extend-exclude'].flatMap((name) => listed(settings, name)).flatMap(exclusionsFor)],
  }),
  ownCommands: ['flake8 --format=default'],
  prepare({ command, config }) {
    if (!config || hasOption(command, '--config', '--isolated')) return {};
    const has = (name: string): boolean => listed(config.settings, name).length > 0;
    const adding = (name: string): string => `--${name}=${[...listed(config.settings, name), 'E999', 'E902'].join()}`;
    const ignored = ['ignore', 'extend-ignore'].flatMap((name) => listed(config.settings, name));
    const options = [
      // Flake8 silently skips a broken configuration, unless an option names the file.
      ...when(config.name !== 'pyproject.toml', `--config=${config.name}`),
      ...when(has('show-source'), '--no-show-source'),
      ...when(has('output-file'), '--output-file='),
      // A file that does not parse would pass for clean.
      ...when(has('select'), adding('select')),
      ...when(
        ignored.some((code) => /^E9{0,2}$/.test(code)),
        adding('extend-select'),
      ),
    ];
    return { command: withOptions(command, options) };
  },
  clues: [
    {
      files: PYTHON_FILE,
      codeShape: /^[A-Z]{1,3}\d{3}$/,
      usualCode: /^(?:[EWFBCDN])\d{3}$/,
      severityOf: (code) => (/^[EF]\d/.test(code) ? 'error' : 'warning'),
    },
  ],
};

function listed(settings: Settings, name: string): string[] {
  return wordsOf(settings[name] ?? settings[name.replace('-', '_')]);
}
