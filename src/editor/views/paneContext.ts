import { setContext } from '../host/commands';
import type { Pane } from './pane';

const KEYS = ['allHidden', 'filtered', 'narrowed', 'matchesAll', 'showsSuppressed'];

/** Even a first `false` redraws every title bar, so it is sent at the start and not as the user opens the pane. */
export function resetPaneContext({ id }: Pane): void {
  for (const key of KEYS) setContext(`${id}.${key}`, false);
}

/** Tells the manifest's `when` clauses how a pane is set up. */
export function publishPaneContext({ id, model }: Pane): void {
  const { plan, root, total } = model.listing;
  setContext(`${id}.allHidden`, total > 0 && root.size === 0);
  setContext(`${id}.filtered`, plan.filters.length > 0);
  setContext(`${id}.narrowed`, plan.filters.length > 0 || plan.search !== '' || plan.within !== undefined);
  setContext(`${id}.matchesAll`, plan.matchAll);
  setContext(`${id}.showsSuppressed`, model.state.showSuppressed === true);
}
