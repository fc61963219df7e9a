import { ProblemKinds } from '../../core/fixes/problemKinds';
import type { Marker } from '../../core/model/markers/marker';
import { compareText } from '../../core/views/sortOrder';
import { isHidden } from '../../core/views/suppression';
import type { Workbench } from '../config/workbench';
import { SILENT_JOB, type Job } from '../host/jobs';
import { Lifetime } from '../host/lifetime';
import { BulkFix, type FixServices } from './bulkFix';
import type { Resolution, ResolutionProvider } from './resolution';

/** Gathers resolutions from all providers, and starts applying them. */
export class Fixes extends Lifetime {
  private readonly providers = new Set<ResolutionProvider>();
  private index: ProblemKinds | undefined;
  private readonly workbench: Workbench;

  constructor(private readonly services: FixServices) {
    super();
    const workbench = (this.workbench = services.workbench);
    this.own(workbench.store.onDidChange((deltas) => this.index?.apply(deltas)));
  }

  get kinds(): ProblemKinds {
    return (this.index ??= new ProblemKinds(this.workbench.store));
  }

  /** The visible problems of the same kind as a marker. */
  allLike(marker: Marker): Marker[] {
    return this.kinds.allOf(marker).filter((other) => !isHidden(other, this.workbench.configuration.registry));
  }

  add(provider: ResolutionProvider): { dispose(): void } {
    this.providers.add(provider);
    return { dispose: () => this.providers.delete(provider) };
  }

  /** The most relevant first. */
  async resolutionsFor(markers: readonly Marker[], job: Job): Promise<Resolution[]> {
    const claimed = new Set<Marker>();
    for (const provider of this.providers)
      for (const one of (await provider.claim?.(markers, job)) ?? []) claimed.add(one);
    const immediate = await this.ask(true, markers, job);
    // Asking about a closed file needs a tab and takes time, so skip that for markers that already have a fix.
    const served = new Set(immediate.flatMap(({ covered, isIgnoring }) => (isIgnoring ? [] : covered)));
    const others = markers.filter(
      (marker) => !claimed.has(marker) && (!served.has(marker) || this.workbench.texts.documentOf(marker.resource)),
    );
    const isNew = ({ label, covered }: Resolution): boolean =>
      !immediate.some((other) => other.label === label && covered.every((one) => other.covered.includes(one)));
    return [...immediate, ...(await this.ask(false, others, job)).filter(isNew)].sort(byRelevance);
  }

  async immediateResolutionsFor(markers: readonly Marker[]): Promise<Resolution[]> {
    return (await this.ask(true, markers, SILENT_JOB)).sort(byRelevance);
  }

  begin(resolution: Resolution): BulkFix {
    return new BulkFix(this.services, resolution);
  }

  private async ask(isImmediate: boolean, markers: readonly Marker[], job: Job): Promise<Resolution[]> {
    const placed = markers.filter((marker) => !marker.unplaced);
    const providers = [...this.providers].filter((provider) => provider.isImmediate === isImmediate);
    return (await Promise.all(providers.map((provider) => provider.resolutionsFor(placed, job)))).flat();
  }
}

function byRelevance(a: Resolution, b: Resolution): number {
  return b.relevance - a.relevance || compareText(a.label, b.label);
}
