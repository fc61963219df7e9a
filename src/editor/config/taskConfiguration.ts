import * as vscode from 'vscode';
import { serialQueue } from '../../core/concurrency';
import type { ContentTypeDeclaration } from '../../core/declarations/contentTypesSchema';
import type { Contribution, Mistake } from '../../core/declarations/contribution';
import { Owner } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import { associatedTypes } from '../../core/sources/content/editorLanguages';
import { readTaskSettings, TASK_SETTINGS_ORIGIN } from '../../core/sources/tasks/editorSettings';
import { Lifetime } from '../host/lifetime';
import { errorInSettings, replaceErrors } from './errorMarkers';
import { readInstalledLanguages } from './installedLanguages';
import type { Workbench } from './workbench';

const LANGUAGES_KEY = 'installedLanguages';
const OWNER = `${Owner.config}:settings`;

interface Registered {
  readonly json: string;
  readonly contribution: Contribution;
  readonly registration: vscode.Disposable;
}

/** Contributes what only the editor knows: the user's task settings, file associations and installed languages. */
export class TaskConfiguration extends Lifetime {
  private readonly registered = new Map<string, Registered>();
  /** The schema's errors in each folder's settings. */
  private readonly invalid = new Map<Resource, readonly Mistake[]>();
  private readonly inTurn = serialQueue();
  private languages: readonly ContentTypeDeclaration[];

  constructor(private readonly workbench: Workbench) {
    super();
    const { context, resources, activity } = workbench;
    // Start with the cached languages. They are nearly always right, so the first scan need not wait or restart.
    this.languages = context.globalState.get(LANGUAGES_KEY, []);
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (['markers.tasks', 'files.associations'].some((key) => event.affectsConfiguration(key))) this.update();
      }),
    );
    this.own(resources.onDidChangeFolders(() => this.update()));
    const reading = this.own(activity.debounce(this.languages.length > 0 ? 1000 : 0, () => this.readLanguages()));
    this.own(vscode.extensions.onDidChange(() => reading.schedule()));
    this.update();
    reading.schedule();
  }

  private async readLanguages(): Promise<void> {
    const languages = await readInstalledLanguages();
    if (JSON.stringify(languages) === JSON.stringify(this.languages)) return;
    this.languages = languages;
    this.update();
    await this.workbench.context.globalState.update(LANGUAGES_KEY, languages);
  }

  private update(): void {
    const associations = associatedTypes(vscode.workspace.getConfiguration('files').get('associations'));
    const wanted = new Map<string, Contribution>([
      [
        LANGUAGES_KEY,
        { origin: 'installed languages', declarations: { contentTypes: [...associations, ...this.languages] } },
      ],
    ]);
    for (const resource of this.workbench.resources.folders.settingScopes) {
      const contribution = this.settingsOf(resource);
      if (contribution) wanted.set(resource, contribution);
    }

    // Register the new contribution before disposing the old, so that no scan starts on the defaults in between.
    for (const key of new Set([...wanted.keys(), ...this.registered.keys()])) {
      const [contribution, old] = [wanted.get(key), this.registered.get(key)];
      const json = JSON.stringify(contribution);
      if (json === old?.json) continue;
      if (contribution)
        this.registered.set(key, {
          json,
          contribution,
          registration: this.workbench.configuration.contribute(contribution),
        });
      else this.registered.delete(key);
      old?.registration.dispose();
    }
    this.workbench.activity.run(this.inTurn(() => this.markMistakes()));
  }

  /** Undefined while every setting has its default. */
  private settingsOf(folder: Resource): Contribution | undefined {
    const { resources } = this.workbench;
    const settings = vscode.workspace.getConfiguration('markers.tasks', folder ? resources.uriOf(folder) : null);
    const read = readTaskSettings((key) => {
      const value = settings.get(key);
      return JSON.stringify(value) === JSON.stringify(settings.inspect(key)?.defaultValue) ? undefined : value;
    });
    this.invalid.set(folder, read?.mistakes ?? []);
    return read && { origin: TASK_SETTINGS_ORIGIN, folder, declarations: read.declarations };
  }

  private async markMistakes(): Promise<void> {
    const { configuration, resources, log } = this.workbench;
    const mistakes = resources.folders.settingScopes.flatMap((folder) => {
      const contribution = this.registered.get(folder)?.contribution;
      const later = (contribution && configuration.registry.mistakes.get(contribution)) ?? [];
      return [...(this.invalid.get(folder) ?? []), ...later].map((mistake) => ({ folder, mistake }));
    });
    for (const { mistake } of mistakes)
      log.warn(`In the setting markers.${mistake.path.join('.')}: ${mistake.message}`);
    // A window with no folder has nowhere to put them.
    if (resources.folders.all.length === 0) return;
    const errors = await Promise.all(
      mistakes.map(({ folder, mistake }) => errorInSettings(this.workbench, folder, mistake)),
    );
    replaceErrors(this.workbench, OWNER, errors);
  }
}
