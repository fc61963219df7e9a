import * as vscode from 'vscode';
import { appendItem, removeItem, replaceItem } from '../../../core/declarations/configEdit';
import type { Resource } from '../../../core/model/markers/resource';
import type { Filter } from '../../../core/views/filter';
import { editConfig, pickFolder } from '../../config/configEditing';
import { PERSONAL_ORIGIN, type PersonalDeclarations } from '../../config/personalDeclarations';
import type { Workbench } from '../../config/workbench';
import { withoutIcons } from '../../host/messages';
import type { ViewModel } from '../panes/viewModel';
import { FILTER_PROPERTIES, type FilterDraft, type FilterProperty } from './filterProperties';

type Action = 'saveForMe' | 'saveForTeam' | 'delete';
type FormItem = vscode.QuickPickItem & { readonly property?: FilterProperty; readonly action?: Action };

const NAME: FilterProperty = {
  label: 'Name',
  show: ({ name, id }) => name ?? id,
  async ask(filter) {
    const validateInput = (text: string): string | undefined => (text.trim() ? undefined : 'A filter needs a name.');
    const name = await vscode.window.showInputBox({
      prompt: 'The filter’s name',
      value: NAME.show(filter),
      validateInput,
    });
    return name === undefined ? undefined : { name: name.trim() };
  },
};

/** Creates and edits filters in a list of their properties, and saves them for oneself or for the team. */
export class FilterForm {
  constructor(
    private readonly workbench: Workbench,
    private readonly personal: PersonalDeclarations,
  ) {}

  async create(model: ViewModel): Promise<void> {
    const named = await NAME.ask({ id: '' }, this.workbench);
    if (!named?.name) return;
    // Declared as disabled, so that saving it hides nothing for the team or in other workspaces. `run` enables it here.
    await this.run(model, { id: this.unusedId(named.name), ...named, view: model.id, enabled: false }, undefined);
  }

  edit(model: ViewModel, filter: Filter): Promise<void> {
    return this.run(model, filter.declared.value, filter);
  }

  private async run(model: ViewModel, initial: FilterDraft, existing: Filter | undefined): Promise<void> {
    let draft = initial;
    for (;;) {
      const options = {
        title: `Filter: ${NAME.show(draft)}`,
        placeHolder: 'Choose what to change, then save',
        ignoreFocusOut: true,
      };
      const picked = await vscode.window.showQuickPick(this.itemsOf(draft, existing), options);
      if (!picked) return;
      if (picked.property) draft = { ...draft, ...(await picked.property.ask(draft, this.workbench)) };
      if (!picked.action || !(await this.perform(picked.action, draft, existing))) continue;
      model.update({ filters: { ...model.state.filters, [draft.id]: picked.action !== 'delete' } });
      return;
    }
  }

  private itemsOf(draft: FilterDraft, existing: Filter | undefined): FormItem[] {
    const isTeams = this.teamFolderOf(existing) !== undefined;
    const isOwn = isTeams || existing?.declared.source.origin === PERSONAL_ORIGIN;
    const actions: (FormItem | false)[] = [
      !isTeams && { action: 'saveForMe', label: '$(account) Save for Me', description: 'in your settings' },
      this.workbench.resources.folders.all.length > 0 && {
        action: 'saveForTeam',
        label: '$(organization) Save for the Team',
        description: 'in markers.json',
      },
      isOwn && { action: 'delete', label: '$(trash) Delete' },
    ];
    return [
      ...[NAME, ...FILTER_PROPERTIES].map((property) => ({
        property,
        label: property.label,
        description: withoutIcons(property.show(draft)) || 'any',
      })),
      { label: '', kind: vscode.QuickPickItemKind.Separator },
      ...actions.filter((item) => item !== false),
    ];
  }

  /** Resolves to false if the user backs out. */
  private async perform(action: Action, draft: FilterDraft, existing: Filter | undefined): Promise<boolean> {
    const teamFolder = this.teamFolderOf(existing);
    if (action === 'saveForMe' || (action === 'delete' && teamFolder === undefined)) {
      await this.personal.saveFilter(draft.id, action === 'delete' ? undefined : draft);
      return true;
    }
    const folder = teamFolder ?? (await pickFolder(this.workbench));
    if (folder === undefined) return false;
    await editConfig(this.workbench, folder, (text) => {
      const declared = this.workbench.configuration.sourceOf(folder)?.contribution?.declarations.filters ?? [];
      const index = declared.findIndex((filter: FilterDraft | undefined) => filter?.id === draft.id);
      if (action === 'delete') return removeItem(text, 'filters', index);
      return index < 0 ? appendItem(text, 'filters', draft) : replaceItem(text, 'filters', index, draft);
    });
    if (existing?.declared.source.origin === PERSONAL_ORIGIN) await this.personal.saveFilter(draft.id, undefined);
    return true;
  }

  private teamFolderOf(filter: Filter | undefined): Resource | undefined {
    const source = filter?.declared.source;
    if (source?.folder === undefined) return undefined;
    return this.workbench.configuration.sourceOf(source.folder)?.resource === source.origin ? source.folder : undefined;
  }

  private unusedId(name: string): string {
    const base =
      name
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .replace(/^-|-$/g, '') || 'filter';
    let id = base;
    for (let n = 2; this.workbench.configuration.registry.filters.has(id); n++) id = `${base}-${n}`;
    return id;
  }
}
