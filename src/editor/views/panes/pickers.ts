import type { View } from '../../../core/views/view';
import { choose } from '../../host/messages';
import type { Pane } from './pane';

export async function chooseView(pane: Pane, views: Iterable<View>, argument: unknown): Promise<void> {
  const choices = [...views].map(({ id, name }) => ({ id, label: name, icon: id === pane.model.id && 'check' }));
  const id = await choose(choices, 'Which view should show here?', argument);
  if (id !== undefined) pane.show(id);
}

export async function chooseSorting({ model, listing }: Pane, argument: unknown): Promise<void> {
  const [current] = model.state.sort ?? [];
  const choices = listing.plan.view.columns.map(({ field: { id, name } }) => ({
    id,
    label: name,
    icon: id === current?.field && (current.reversed ? 'arrow-down' : 'arrow-up'),
  }));
  const all = [...choices, { id: '', label: 'Default Order', icon: !current && 'check' }];
  const id = await choose(all, `Sort ${listing.plan.view.name} by. Choose a field again to reverse it.`, argument);
  if (id !== undefined) model.sortBy(id === '' ? undefined : id);
}

export async function chooseGrouping(
  { model, listing }: Pane,
  level: 'grouping' | 'thenBy',
  argument: unknown,
): Promise<void> {
  const { view, groupings } = listing.plan;
  const [first, second] = groupings;
  const current = (level === 'grouping' ? first : second)?.id ?? 'none';
  const choices = view.groupings
    .filter((grouping) => level === 'grouping' || grouping !== first)
    .sort((a, b) => Number(!a.classify) - Number(!b.classify) || a.label.localeCompare(b.label))
    .map(({ id, label }) => ({ id, label, icon: id === current && 'check' }));
  const question = level === 'grouping' || !first ? `Group ${view.name} by` : `Within each ${first.label}, group by`;
  const id = await choose(choices, question, argument);
  // With no first level, a second would not show.
  if (id !== undefined)
    model.update(first && level === 'thenBy' ? { grouping: first.id, thenBy: id } : { grouping: id });
}
