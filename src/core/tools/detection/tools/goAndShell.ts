import { globFor } from '../../../text/globs';
import { childPath, parentPath } from '../../../text/paths';
import { isUnder, relativeTo, upFrom } from '../folders';
import { endingOf, foreignFolderOf } from '../project';
import { words, type Tool } from '../../tool';

export const goVet: Tool = {
  id: 'go-vet',
  title: 'go vet',
  configs: ['go.mod'],
  sources: ['go'],
  commands: ['go vet'],
  install: 'Install Go from https://go.dev/dl.',
  covers: () => false,
  staysInProject: true,
  run({ project, folder, except }) {
    const isOwn = (path: string): boolean =>
      isUnder(path, folder) && !except.some((other) => isUnder(path, childPath(folder, other)));
    if (except.length > 0 && !project.ownFiles.some((path) => path.endsWith('.go') && isOwn(path))) return undefined;
    const top = upFrom(folder).find((at) => project.exists(childPath(at, 'go.work'))) ?? folder;
    // Said outright, since GOFLAGS may let it rewrite go.mod.
    const mode = project.exists(childPath(top, 'vendor/modules.txt')) ? 'vendor' : 'readonly';
    return {
      command: words(`go vet -json -mod=${mode} ./...`),
      env: { GOPROXY: 'off', GONOPROXY: 'none', GOTOOLCHAIN: 'local' },
      files: ['go.mod'],
    };
  },
};

const SHELL_SCRIPTS = words('sh bash ksh dash bats');

export const shellcheck: Tool = {
  id: 'shellcheck',
  title: 'ShellCheck',
  configs: ['.shellcheckrc', 'shellcheckrc'],
  without: 'sources',
  sources: SHELL_SCRIPTS,
  commands: ['shellcheck'],
  install: 'Install the package shellcheck, with apt, Homebrew or winget.',
  run({ project, folder }) {
    // It has no way of its own to leave files out.
    const foreign = project.files
      .filter((path) => isUnder(path, folder) && SHELL_SCRIPTS.includes(endingOf(path)))
      .flatMap((path) => foreignFolderOf(parentPath(path)) ?? []);
    return {
      command: words('shellcheck --format=json1 ${files}'),
      fileCommand: words('shellcheck --format=json1 ${file}'),
      files: foreign.map((path) => `!${globFor(relativeTo(folder, path))}/**`),
    };
  },
};
