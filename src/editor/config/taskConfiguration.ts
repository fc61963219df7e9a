import * as vscode from 'vscode';
import { associatedTypes } from '../../core/content/contentTypesOfEditor';
import type { ContentTypeDeclaration } from '../../core/declarations/contentTypesSchema';
import type { Contribution } from '../../core/declarations/contribution';
import { tasksSchema } from '../../core/declarations/taskSchema';
import { validateDeclarations } from '../../core/declarations/validation';
import type { Resource } from '../../core/markers/resource';
import { Lifetime } from '../host/lifetime';
import { readInstalledLanguages } from './installedLanguages';
import type { Workbench } from './workbench';

const LANGUAGES_KEY = 'installedLanguages';

/** Contributes what only the editor knows: the user's task settings, file associations and installed languages. */
export class TaskConfiguration extends Lifetime {
  private readonly registered = new Map<string, { readonly json: string; readonly registration: vscode.Disposable }>();
  private languages: readonly ContentTypeDeclaration[];

  constructor(private readonly workbench: Workbench) {
    super();
    const { context, resources, activity } = workbench;
    // The last start's answer is nearly always right, so the first scan need not wait for files or start again.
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
      ['', { origin: 'installed languages', declarations: { contentTypes: [...associations, ...this.languages] } }],
    ]);
    for (const { resource } of this.workbench.resources.folders.all) {
      const contribution = this.settingsOf(resource);
      if (contribution) wanted.set(resource, contribution);
    }

    // The new comes before the old goes, so that no scan starts on the defaults in between.
    for (const key of new Set([...wanted.keys(), ...this.registered.keys()])) {
      const [contribution, old] = [wanted.get(key), this.registered.get(key)];
      const json = JSON.stringify(contribution);
      if (json === old?.json) continue;
      if (contribution)
        this.registered.set(key, { json, registration: this.workbench.configuration.contribute(contribution) });
      else this.registered.delete(key);
      old?.registration.dispose();
    }
  }

  /** Undefined while every setting has its default. */
  private settingsOf(folder: Resource): Contribution | undefined {
    const { resources, log } = this.workbench;
    const settings = vscode.workspace.getConfiguration('markers.tasks', resources.uriOf(folder));
    const changed = Object.keys(tasksSchema.shape).filter(
      (key) => JSON.stringify(settings.get(key)) !== JSON.stringify(settings.inspect(key)?.defaultValue),
    );
    if (changed.length === 0) return undefined;
    const tasks = Object.fromEntries(changed.map((key) => [key, settings.get(key)]));
    const { declarations, mistakes } = validateDeclarations({ tasks });
    for (const { path, message } of mistakes) log.warn(`In the setting markers.${path.join('.')}: ${message}`);
    return { origin: 'the settings under markers.tasks', folder, declarations };
  }
}
