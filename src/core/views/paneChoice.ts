interface PaneFacts {
  /** The id of the view that it shows. Panes that show one view share its filters and order. */
  readonly view: string;
  readonly isVisible: boolean;
  /** Higher means more recent. 0 if the pane has not been used. */
  readonly lastUse: number;
  /** Whether the command has anything to do there. */
  readonly canAct: boolean;
}

/** The panes that a palette command may be meant for, the likeliest first. The user is asked if there are several. */
export function likelyPanes<T extends PaneFacts>(panes: readonly T[]): T[] {
  const ranked = panes.toSorted((a, b) => Number(b.isVisible) - Number(a.isVisible) || b.lastUse - a.lastUse);
  const [first, second] = ranked;
  if (first?.canAct && first.isVisible && (first.lastUse > 0 || !second?.isVisible)) return [first];
  const able = ranked.filter(({ canAct }) => canAct);
  return able.filter((pane) => able.find(({ view }) => view === pane.view) === pane);
}
