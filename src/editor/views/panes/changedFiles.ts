import * as vscode from 'vscode';
import { Lifetime } from '../../host/lifetime';

/** The part of the built-in Git extension's API that we use. */
interface GitExtension {
  readonly enabled: boolean;
  readonly onDidChangeEnablement: vscode.Event<boolean>;
  getAPI(version: 1): GitApi;
}

interface GitApi {
  readonly repositories: readonly GitRepository[];
  readonly onDidOpenRepository: vscode.Event<GitRepository>;
  readonly onDidCloseRepository: vscode.Event<GitRepository>;
}

const CHANGE_LISTS = ['workingTreeChanges', 'indexChanges', 'mergeChanges', 'untrackedChanges'] as const;

interface GitRepository {
  readonly rootUri: vscode.Uri;
  readonly state: Readonly<Record<(typeof CHANGE_LISTS)[number], readonly { readonly uri: vscode.Uri }[]>> & {
    readonly onDidChange: vscode.Event<void>;
  };
}

/** The files that differ from the last commit. Without Git there are none. */
export class ChangedFiles extends Lifetime {
  private git: GitApi | undefined;

  constructor(private readonly onChange: () => void) {
    super();
  }

  get uris(): vscode.Uri[] {
    const changes = (this.git?.repositories ?? []).flatMap(({ state }) => CHANGE_LISTS.flatMap((list) => state[list]));
    return changes.map(({ uri }) => uri);
  }

  get roots(): string[] {
    return (this.git?.repositories ?? []).map(({ rootUri }) => rootUri.fsPath);
  }

  async connect(): Promise<void> {
    const extension = await vscode.extensions.getExtension<GitExtension>('vscode.git')?.activate();
    if (!extension) return;
    const follow = (): void => {
      this.git = extension.enabled ? extension.getAPI(1) : undefined;
      const watch = ({ state }: GitRepository): void => {
        this.own(state.onDidChange(this.onChange));
        this.onChange();
      };
      if (!this.git) return;
      this.git.repositories.forEach(watch);
      this.own(this.git.onDidOpenRepository(watch));
      this.own(this.git.onDidCloseRepository(this.onChange));
    };
    this.own(extension.onDidChangeEnablement(follow));
    follow();
  }
}
