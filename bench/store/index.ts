// The store, the views and the tracker, in Node alone.
import { TrackedFile } from '../../src/core/keeping/tracking/trackedFile';
import { Folders } from '../../src/core/model/markers/folders';
import { SEVERITIES, type MarkerDraft } from '../../src/core/model/markers/marker';
import { MarkerStore } from '../../src/core/model/markers/store';
import { rangeOf } from '../../src/core/model/text/range';
import type { Group } from '../../src/core/presentation/listings/group';
import { Listing } from '../../src/core/presentation/listings/listing';
import { lookUp, planView } from '../../src/core/presentation/listings/viewPlan';
import { buildRegistry } from '../../src/core/registry/registry';
import { NO_FOCUS } from '../../src/core/views/filterScope';
import type { ViewState } from '../../src/core/views/viewState';
import { medianTime, milliseconds, printTable, times } from '../support/figures';
import { seededRandom } from '../support/random';

const ROOT = 'file:///project';
const PER_FILE = 50;
const registry = buildRegistry([], new Folders([{ resource: ROOT, name: 'project' }]));
const view = lookUp('view', registry.views, 'problems');
const random = seededRandom(1);

const fileOf = (n: number): string => `${ROOT}/packages/p${n % 20}/src/m${n % 97}/file${n}.ts`;
const messagesOf = (count: number): string[] =>
  // Parsed, so that they are flat strings as a language server's are.
  JSON.parse(JSON.stringify(Array.from({ length: count }, () => `'name${random(1e9)}' is declared but never read.`)));

function draftsOf(messages: readonly string[], first: number): MarkerDraft[] {
  return Array.from({ length: PER_FILE }, (_, line) => ({
    type: 'problem',
    range: rangeOf(line, 2, line, 9),
    attributes: {
      message: messages[(first + line) % messages.length] ?? '',
      severity: SEVERITIES[line % 3] ?? 'error',
      source: 'ts',
      code: CODES[line % 40] ?? '',
    },
  }));
}
const CODES = Array.from({ length: 40 }, (_, n) => String(2300 + n));

function storeOf(count: number, messages: readonly string[]): MarkerStore {
  let id = 0;
  const store = new MarkerStore({
    now: Date.now,
    newId: () => `window00${(id++).toString(36)}`,
    types: () => registry.types,
  });
  for (let n = 0; n < count / PER_FILE; n++) {
    store.replace('lint', fileOf(n), draftsOf(messages, n * PER_FILE));
    store.flush();
  }
  return store;
}

const planOf = (state: ViewState) =>
  planView(registry, view, state, { focus: NO_FOCUS, showHints: false, isTree: true });
const listingOf = (store: MarkerStore, state: ViewState): Listing =>
  new Listing(planOf(state), store.findOfTypes(view.hasType));
/** What a tree reads. */
const firstPages = ({ groups }: Listing): unknown => groups.slice(0, 3).map(firstPagesOf);
const firstPagesOf = ({ children, rows }: Group): unknown => [
  rows.toArray().slice(0, 100),
  children.slice(0, 6).map(firstPagesOf),
];

function printViews(): void {
  const states: Record<string, ViewState> = {
    'The layout that Problems opens with': {},
    'The folder tree': { grouping: 'folderTree' },
    'Group by severity': { grouping: 'severity' },
    'Group by file': { grouping: 'file' },
    'Filter to errors': { filters: { errors: true } },
    'Search, with an exclusion': { search: 'name1 !p3/' },
    'Sort by file, ungrouped': { grouping: 'none', sort: [{ field: 'resource', reversed: true }] },
  };
  const rows = [2000, 100_000].flatMap((distinct) => {
    const store = storeOf(100_000, messagesOf(distinct));
    const plain = medianTime(() =>
      store.find().sort((a, b) => String(a.attributes.message).localeCompare(String(b.attributes.message))),
    );
    return Object.entries(states).map(([name, state]) => {
      const whole = medianTime(() => listingOf(store, state).root.markers());
      const pages = medianTime(() => firstPages(listingOf(store, state)));
      return [name, distinct, milliseconds(pages), milliseconds(whole), milliseconds(plain), times(whole, plain)];
    });
  });
  printTable(['100,000 markers (target 150 ms)', 'Messages', 'First pages', 'Every row', 'Plain sort', 'Ratio'], rows);
}

function printOneFile(): void {
  const [small = 0, large = 0] = [1000, 100_000].map((count) => {
    const messages = messagesOf(count);
    const store = storeOf(count, messages);
    const listing = listingOf(store, {});
    store.onDidChange((deltas) => listing.apply(deltas));
    const change = (): void => {
      store.replace('lint', fileOf(random(count / PER_FILE)), draftsOf(messages, random(count)));
      store.flush();
      firstPages(listing);
      store.maxSeverity({ resource: ROOT });
    };
    // Many at a time, so that rare costs count too.
    return medianTime(() => Array.from({ length: 200 }, change), 11) / 200;
  });
  printTable(
    ['One file changes (target 2×)', 'Among 100,000', 'Among 1,000', 'Ratio'],
    [['Store, view and first pages', milliseconds(large), milliseconds(small), times(large, small)]],
  );
}

function printKeystrokes(): void {
  const cost = (markers: number, text: string): number => {
    const store = storeOf(0, []);
    const file = new TrackedFile(fileOf(0), store);
    file.setContent(Array.from({ length: 20_000 }, (_, n) => `const value${n} = compute(${n});`));
    for (let n = 0; n < markers; n++) {
      file.follow(
        store.create('user', file.resource, { type: 'bookmark', range: rangeOf(n * 2, 6, n * 2, 11), attributes: {} }),
        true,
      );
    }
    return medianTime(() => file.edit([{ range: rangeOf(0, 8, 0, 8), text }]), 1001);
  };
  const rows = Object.entries({ 'A letter': 'x', 'Enter, which moves every marker': '\n' }).map(([name, text]) => [
    name,
    ...[10_000, 10].map((markers) => `${cost(markers, text).toFixed(3)} ms`),
  ]);
  printTable(['A keystroke (target 0.2 ms)', '10,000 markers', '10 markers'], rows);
}

function printMillion(): void {
  const heap = (): number => {
    globalThis.gc?.();
    return process.memoryUsage().heapUsed;
  };
  const measure = (count: number) => {
    const messages = messagesOf(count);
    const before = heap();
    const start = performance.now();
    const store = storeOf(count, messages);
    const listing = listingOf(store, {});
    firstPages(listing);
    const time = performance.now() - start;
    return { time, bytes: heap() - before, keepAlive: store.size + listing.total + messages.length };
  };
  const [, small] = [1, 2, 3].map(() => measure(100_000)).sort((a, b) => a.time - b.time);
  const [, large] = [1, 2, 3].map(() => measure(1_000_000)).sort((a, b) => a.time - b.time);
  if (!small || !large) return;
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;
  printTable(
    ['Store and Problems view (target 12×, 500 bytes)', '1,000,000', '100,000', 'Ratio'],
    [
      ['Time', milliseconds(large.time), milliseconds(small.time), times(large.time, small.time)],
      ['Memory', megabytes(large.bytes), megabytes(small.bytes), times(large.bytes, small.bytes)],
      ['Bytes a marker, beyond its text', Math.round(large.bytes / 1e6), Math.round(small.bytes / 1e5), ''],
    ],
  );
}

printViews();
printOneFile();
printKeystrokes();
printMillion();
