import { filesEnding, words } from '../catalogShorthands';
import type { Tool } from '../tool';

/** `-e` changes little. It tells our command from a `gofmt -l` in markers.json, whose findings stay warnings. */
const LIST = 'gofmt -l -e';

export const gofmt: Tool = {
  declaration: {
    id: 'gofmt',
    title: 'gofmt',
    configs: ['go.mod'],
    install: 'Install Go from https://go.dev/dl.',
    command: [...words(LIST), '${files}'],
    fileCommand: [...words(LIST), '${file}'],
    dependsOn: 'file',
    files: [filesEnding('go'), '!**/vendor/**', '!**/testdata/**', '!**/.*.go'],
    source: 'gofmt',
    skipIgnored: true,
    exitCodes: { findings: [], stoppedEarly: [2] },
    unformatted: String.raw`^(.+\.go)$`,
    fix: { options: ['-w'] },
  },
  ownCommands: [LIST],
};
