import type { Commit } from '../../core/history/blame';
import type { Git } from './git';

/** The user, as `.mailmap` calls them. */
export interface Identity {
  readonly name: string | undefined;
  readonly email: string | undefined;
}

export async function identityIn(git: Git, top: string): Promise<Identity> {
  const setting = (key: string): Promise<string | undefined> => git.lookUp(top, ['config', '--get', key]);
  const { GIT_AUTHOR_NAME, GIT_AUTHOR_EMAIL } = process.env;
  const [name, email] = await Promise.all([
    GIT_AUTHOR_NAME ?? setting('user.name'),
    GIT_AUTHOR_EMAIL ?? setting('user.email'),
  ]);
  if (!email) return { name, email: undefined };
  const mapped = await git.text(top, ['check-mailmap', '--stdin'], { input: `${name ?? ''} <${email}>\n` });
  const bracket = mapped.indexOf('<');
  return {
    name: mapped.slice(0, bracket).trim() || undefined,
    email: mapped.slice(bracket + 1, mapped.indexOf('>', bracket)),
  };
}

/** The name counts too, since a forge commits under its own address. Undefined if the user has set neither. */
export function isBy({ name, email }: Identity, commit: Commit): boolean | undefined {
  if (!name && !email) return undefined;
  return commit.email.toLowerCase() === email?.toLowerCase() || commit.author === name;
}
