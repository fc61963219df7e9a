import { groupBy } from '../../../core/collections';
import { forEachParallel } from '../../../core/concurrency';
import { modelsAmong, pickLike, type Titled } from '../../../core/fixes/actionTitles';
import type { Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { kindOf } from '../../../core/sources/tools/sourcesAndCodes';
import type { Job } from '../../host/jobs';
import type { Fixes } from '../fixes';
import { NOT_THIS_FIX, skip, type PreparedFix, type Resolution, type ResolutionProvider } from '../resolution';

const PARALLEL_FILES = 8;

/** A base for providers that know each marker's fixes by label at once, and work out the edits file by file. */
export abstract class LabelledResolutions implements ResolutionProvider {
  readonly isImmediate = true;
  protected abstract readonly relevance: number;

  constructor(private readonly fixes: Fixes) {}

  protected abstract labelsOf(marker: Marker): readonly string[];

  /** @param labels the label of the fix to apply to each marker of the file */
  protected abstract prepareFile(resource: Resource, labels: ReadonlyMap<Marker, string>): Promise<PreparedFix[]>;

  /** Labels of one shape are the same fix. */
  protected shapeOf(label: string): string {
    return label;
  }

  resolutionsFor(markers: readonly Marker[]): Promise<Resolution[]> {
    const resolutions = [...groupBy(markers, kindOf).values()].flatMap((alike) =>
      modelsAmong(alike.map((marker) => this.offersOf(marker))).flatMap((model, index) =>
        this.resolution(model, index, alike),
      ),
    );
    return Promise.resolve(resolutions);
  }

  /** The fix to make when nobody chooses. */
  mainLabelOf(marker: Marker): string | undefined {
    return this.labelsOf(marker)[0];
  }

  prepareMain(markers: readonly Marker[], job: Job): Promise<PreparedFix[]> {
    return this.prepare(markers, (marker) => this.mainLabelOf(marker), job);
  }

  private offersOf(marker: Marker): Titled[] {
    return this.labelsOf(marker).map((title) => ({ title, shape: this.shapeOf(title) }));
  }

  private resolution(model: Titled, index: number, asked: readonly Marker[]): Resolution[] {
    const [example] = asked;
    if (!example) return [];
    const kind = kindOf(example);
    const labelOf = (marker: Marker): string | undefined => {
      const like = kindOf(marker) === kind ? pickLike(this.offersOf(marker), model) : 'none';
      return typeof like === 'string' ? undefined : like.title;
    };
    const isLike = (marker: Marker): boolean => labelOf(marker) !== undefined;
    return [
      {
        label: model.title,
        relevance: this.relevance - index / 100,
        covered: asked.filter(isLike),
        hasExactCandidates: true,
        // Rules and reports come from the repository, so they may write only inside the workspace.
        bounds: 'workspace',
        candidates: () => this.fixes.allLike(example).filter(isLike),
        select: (candidates) => Promise.resolve(candidates.filter(isLike)),
        prepare: (markers, job) => this.prepare(markers, labelOf, job),
      },
    ];
  }

  private async prepare(
    markers: readonly Marker[],
    labelOf: (marker: Marker) => string | undefined,
    job: Job,
  ): Promise<PreparedFix[]> {
    const prepared: PreparedFix[] = [];
    await forEachParallel(
      groupBy(markers, ({ resource }) => resource),
      PARALLEL_FILES,
      async ([resource, inFile]) => {
        job.signal.throwIfAborted();
        const labels = new Map<Marker, string>();
        for (const marker of inFile) {
          const label = labelOf(marker);
          if (label === undefined) prepared.push(skip(marker, NOT_THIS_FIX));
          else labels.set(marker, label);
        }
        if (labels.size > 0) for (const one of await this.prepareFile(resource, labels)) prepared.push(one);
        job.advance(inFile.length, markers.length);
      },
    );
    return prepared;
  }
}
