import * as vscode from 'vscode';
import type * as api from '../../../api';
import { getOrCreate, groupBy } from '../../../core/collections';
import { forEachParallel } from '../../../core/concurrency';
import { ourId } from '../../../core/eclipse/builtInIds';
import type { Marker } from '../../../core/model/markers/marker';
import { messageOf } from '../../../core/unknownValues';
import { isHidden } from '../../../core/views/suppression';
import { contribute } from '../../config/contributions';
import type { Fixes } from '../../fixes/fixes';
import { editFixOf, readEdit } from '../../fixes/foreignEdit';
import { NOT_THIS_FIX, skip, type PreparedFix, type Resolution, type ResolutionProvider } from '../../fixes/resolution';
import type { Job } from '../../host/jobs';
import { toApiMarker } from '../toApi';
import { callsFor, readSourceFile, type ClientCalls, type ClientContext } from './clientCalls';

/** The light bulb waits no longer than this for a generator. */
const OFFER_MILLISECONDS = 2000;
const PARALLEL = 32;
/** Below the rules in markers.json, and above a language extension's quick fixes. */
const BASE_RELEVANCE = 50;

export function registerResolutionGenerator(
  context: ClientContext,
  fixes: Fixes,
  generator: api.ResolutionGenerator,
): vscode.Disposable {
  const { id, attributes } = generator;
  const type = generator.type && ourId('markerTypes', generator.type);
  const provider = new GeneratedResolutions(context, generator, callsFor(context, 'resolution generator', generator));
  const declarations = { resolutionGenerators: (type ?? attributes) ? [{ provider: id, type, attributes }] : [] };
  const providers = [{ kind: 'resolutionGenerators' as const, id }];
  return vscode.Disposable.from(
    contribute(context.workbench, { origin: `the resolution generator "${id}"`, declarations, providers }, []),
    fixes.add(provider),
  );
}

/** The resolutions of another extension's generator. */
class GeneratedResolutions implements ResolutionProvider {
  readonly isImmediate = true;

  constructor(
    private readonly context: ClientContext,
    private readonly generator: api.ResolutionGenerator,
    private readonly calls: ClientCalls,
  ) {}

  async resolutionsFor(markers: readonly Marker[], job: Job): Promise<Resolution[]> {
    const offers = await this.offersFor(markers, job);
    const byLabel = new Map<string, Map<Marker, api.MarkerResolution>>();
    for (const [marker, offered] of offers) {
      for (const offer of offered)
        getOrCreate(byLabel, offer.label, () => new Map<Marker, api.MarkerResolution>()).set(marker, offer);
    }
    return [...byLabel.values()].flatMap((covered) =>
      [...covered.values()].slice(0, 1).map((model) => this.resolution(model, covered)),
    );
  }

  private resolution(model: api.MarkerResolution, covered: ReadonlyMap<Marker, api.MarkerResolution>): Resolution {
    const { store, configuration } = this.context.workbench;
    const fixers = new Map([...covered].map(([{ id }, offer]) => [id, offer]));
    const select = async (candidates: readonly Marker[], job: Job): Promise<Marker[]> => {
      const unasked = candidates.filter((marker) => !fixers.has(marker.id));
      for (const [id, fixer] of await this.fixersFor(model, unasked, job)) fixers.set(id, fixer);
      return candidates.filter(({ id }) => fixers.has(id));
    };
    return {
      label: model.label,
      relevance: BASE_RELEVANCE + (model.relevance ?? 0),
      covered: [...covered.keys()],
      hasExactCandidates: false,
      bounds: 'anywhere',
      candidates: () =>
        store
          .findOfTypes((type) => this.bindings.some(({ hasType }) => hasType(type)))
          .filter((marker) => this.isFor(marker) && !isHidden(marker, configuration.registry)),
      select,
      prepare: async (markers, job) => {
        await select(markers, job);
        return this.prepare(markers, fixers, job);
      },
    };
  }

  private get bindings() {
    return this.context.workbench.configuration.registry.resolutionGenerators.filter(
      ({ provider }) => provider === this.generator.id,
    );
  }

  private isFor(marker: Marker): boolean {
    return this.bindings.some(({ matches }) => matches(marker));
  }

  private expose(marker: Marker): api.Marker {
    return toApiMarker(marker, this.context.workbench.resources);
  }

  private async offersFor(
    markers: readonly Marker[],
    { signal }: Job,
  ): Promise<Map<Marker, readonly api.MarkerResolution[]>> {
    const offers = new Map<Marker, readonly api.MarkerResolution[]>(
      markers.filter((marker) => this.isFor(marker)).map((marker) => [marker, []]),
    );
    await forEachParallel(offers.keys(), PARALLEL, async (marker) => {
      const ask = async (token: vscode.CancellationToken) =>
        [...((await this.generator.getResolutions(this.expose(marker), token)) ?? [])].map(checked);
      offers.set(marker, (await this.calls.attempt(ask, signal, OFFER_MILLISECONDS)) ?? []);
    });
    return offers;
  }

  /** Pairs the id of each marker that the model applies to with the resolution that fixes it. */
  private async fixersFor(
    model: api.MarkerResolution,
    markers: readonly Marker[],
    job: Job,
  ): Promise<[string, api.MarkerResolution][]> {
    if (!model.findOtherMarkers) {
      return [...(await this.offersFor(markers, job))].flatMap(([{ id }, offered]) =>
        offered
          .filter(({ label }) => label === model.label)
          .map((offer): [string, api.MarkerResolution] => [id, offer]),
      );
    }
    const given = markers.filter((marker) => this.isFor(marker)).map((marker) => this.expose(marker));
    const ask = async (token: vscode.CancellationToken) =>
      (await model.findOtherMarkers?.(given, token))?.map(({ id }) => id);
    const ids = given.length > 0 ? await this.calls.attempt(ask, job.signal) : undefined;
    return (ids ?? []).map((id) => [id, model]);
  }

  private async prepare(
    markers: readonly Marker[],
    fixers: ReadonlyMap<string, api.MarkerResolution>,
    job: Job,
  ): Promise<PreparedFix[]> {
    const { workbench } = this.context;
    const prepared: PreparedFix[] = [];
    await forEachParallel(
      groupBy(markers, ({ resource }) => resource),
      PARALLEL,
      async ([resource, inFile]) => {
        const source = await readSourceFile(this.context, resource);
        const prepareOne = async (marker: Marker): Promise<PreparedFix> => {
          const fixer = fixers.get(marker.id);
          const current = (): api.Marker => this.expose(workbench.store.get(marker.id) ?? marker);
          if (!fixer) return skip(marker, NOT_THIS_FIX);
          if (!fixer.createEdit) {
            return {
              kind: 'step',
              marker,
              run: ({ signal }) => this.calls.wait((token) => fixer.run?.(current(), token), signal),
            };
          }
          if (!source) return skip(marker, 'The file cannot be read.');
          const edit = await this.calls.wait((token) => fixer.createEdit?.(current(), source.file, token), job.signal);
          return editFixOf(workbench, marker, readEdit(edit, workbench.resources), source.snapshot);
        };
        const contained = (marker: Marker): Promise<PreparedFix> =>
          prepareOne(marker).catch((error: unknown) => skip(marker, messageOf(error)));
        for (const one of await Promise.all(inFile.map(contained))) prepared.push(one);
        job.signal.throwIfAborted();
        job.advance(inFile.length, markers.length);
      },
    );
    return prepared;
  }
}

/** A JavaScript client may return anything. Throwing here logs the mistake as that client's failure. */
function checked(offer: api.MarkerResolution | undefined): api.MarkerResolution {
  if (typeof offer?.label !== 'string') throw new TypeError('A resolution needs a label.');
  return offer;
}
