import { groupBy } from '../../../core/collections';
import { modelsAmong, pickLike } from '../../../core/fixes/likeness';
import { Owner, type Marker } from '../../../core/markers/marker';
import { kindOf } from '../../../core/tools/names';
import type { Workbench } from '../../config/workbench';
import type { Job } from '../../host/job';
import type { ClosedFiles } from '../../sources/closedFiles/closedFiles';
import { Inquiry } from '../codeActions/inquiry';
import { Requests } from '../codeActions/requests';
import type { Fixes } from '../fixes';
import type { Resolution, ResolutionProvider } from '../resolution';
import { CodeActionResolution } from './codeActionResolution';

const PREFERRED_RELEVANCE = 10;

/** Other extensions' quick fixes as resolutions. */
export class CodeActionResolutions implements ResolutionProvider {
  readonly isImmediate = false;
  readonly requests = new Requests();

  constructor(
    private readonly workbench: Workbench,
    private readonly closedFiles: ClosedFiles,
    private readonly fixes: Fixes,
  ) {}

  async resolutionsFor(markers: readonly Marker[], job: Job): Promise<Resolution[]> {
    const { types } = this.workbench.configuration.registry;
    // No other extension knows a rule from markers.json, and asking would open a tab for each of its files.
    const askable = markers.filter(
      ({ range, owner, type }) => range && owner !== Owner.scan && types.isSubtype(type, 'problem'),
    );
    const cache = new Inquiry(this.workbench, this.closedFiles, this.requests);
    await cache.ask(askable, job);
    return [...groupBy(askable, kindOf).values()].flatMap((alike) => this.resolutionsOfKind(alike, cache));
  }

  private resolutionsOfKind(markers: readonly Marker[], cache: Inquiry): Resolution[] {
    const offersOf = (marker: Marker) => cache.answerFor(marker)?.offers ?? [];
    return modelsAmong(markers.map(offersOf)).flatMap((offer) => {
      const covered = markers.filter((marker) => typeof pickLike(offersOf(marker), offer) !== 'string');
      const example = covered.find((marker) => offersOf(marker).includes(offer));
      if (!example) return [];
      // Providers put their best fix first.
      const relevance = (offer.isPreferred ? PREFERRED_RELEVANCE : 0) - offersOf(example).indexOf(offer) / 100;
      const candidates = (): Marker[] => this.fixes.allLike(example);
      return [new CodeActionResolution({ offer, example, relevance, covered, candidates }, cache, this.workbench)];
    });
  }
}
