import { groupBy } from '../../../core/collections';
import type { Marker, MarkerDraft } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { rangeKey } from '../../../core/model/text/range';
import { ruleFixesOf } from '../../../core/registry/declaredFixes';
import { kindOf } from '../../../core/sources/tools/sourcesAndCodes';
import type { Workbench } from '../../config/workbench';
import type { Scans } from '../../sources/scan/scans';
import type { Fixes } from '../fixes';
import { skip, type PreparedFix } from '../resolution';
import { LabelledResolutions } from './labelledResolutions';

/** The fixes that rules declare in markers.json. */
export class RuleResolutions extends LabelledResolutions {
  /** The team's own fix comes before whatever a language extension suggests. */
  protected readonly relevance = 100;

  constructor(
    private readonly workbench: Workbench,
    private readonly scans: Scans,
    fixes: Fixes,
  ) {
    super(fixes);
  }

  protected labelsOf(marker: Marker): string[] {
    return ruleFixesOf(marker, this.workbench.configuration.registry);
  }

  /** Runs the rule again on the text as it is now, so that no edit comes from an older one. */
  protected async prepareFile(resource: Resource, labels: ReadonlyMap<Marker, string>): Promise<PreparedFix[]> {
    const { texts, store } = this.workbench;
    const snapshot = await texts.read(resource);
    if (typeof snapshot === 'string')
      return [...labels.keys()].map((marker) => skip(marker, 'The file cannot be read.'));
    const current = [...labels].map(([marker, label]) => ({ marker: store.get(marker.id) ?? marker, label }));

    const keyOf = (draft: MarkerDraft): string => `${rangeKey(draft.range)} ${kindOf(draft)}`;
    const findings = groupBy(await this.scans.findingsIn(resource, snapshot.text), keyOf);
    return current.map(({ marker, label }): PreparedFix => {
      const fix = findings.get(keyOf(marker))?.[0]?.fixes?.find((candidate) => candidate.label === label);
      if (!fix) return skip(marker, 'The rule no longer matches there.');
      return {
        kind: 'edit',
        markers: [marker],
        edits: fix.edits.map((edit) => ({ ...edit, resource })),
        basis: [snapshot],
      };
    });
  }
}
