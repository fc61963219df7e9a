import type { History } from '../core/model/history/history';
import { Git } from '../node/git/git';
import { Repositories } from '../node/git/repositories';
import { INDEX } from '../node/git/storedFiles';
import { realPathOf } from '../node/paths';
import { inRevisionCopy, interpreterForCopy } from '../node/tools/revisionCopy';
import type { Arguments, Option } from './command';
import { repositoryAt } from './gitHistory';
import { folderAt, readProjectConfig, type ProjectConfig } from './projectConfig';
import { restorePathsWith } from './terminal';

export const STAGED_OPTION: Option = { help: 'Take the files as Git’s index has them: what is about to be committed' };

/** Gives `work` the command's folder, or with `--staged` a temporary copy of it that has the index's files. */
export async function inGivenFolder<T>(
  given: Arguments,
  history: History,
  work: (config: ProjectConfig) => Promise<T>,
): Promise<T> {
  const [folder = '.'] = given.operands;
  if (!given.flag('staged')) return work(await readProjectConfig(folder, history));

  const root = realPathOf(folderAt(folder));
  const git = new Git();
  const { top } = await repositoryAt(new Repositories(git, [root], () => undefined), root);
  return inRevisionCopy({ git, top, revision: INDEX }, root, async (copy) => {
    restorePathsWith(copy.restore);
    const config = await readProjectConfig(copy.inCopy(root), history);
    return work({ ...config, copy, interpreter: interpreterForCopy({ ...config, root }) });
  });
}
