import * as vscode from 'vscode';
import { soleBestMatch } from '../../core/keeping/storage/folderMatch';
import type { Resource } from '../../core/model/markers/resource';
import { counted } from '../../core/model/text/wording';
import type { MatchingFolder } from '../../node/storage/matchingFolders';
import type { Workbench } from '../config/workbench';
import { registerCommands, setContext } from '../host/commands';
import { Lifetime } from '../host/lifetime';
import { askForFolder, inform, showError, withoutIcons } from '../host/messages';
import type { Journals } from './storage/journals';
import type { MarkerStorage } from './storage/markerStorage';
import { fromJournal, textsFor } from './storage/storedMarkers';
import type { UserMarkers } from './userMarkers';

interface Offer extends MatchingFolder {
  readonly folder: Resource;
}

/** Brings a user's markers along when their folder has moved, and offers those of the project's other checkouts. */
export class OtherFolders extends Lifetime {
  private offers: readonly Offer[] = [];

  constructor(
    private readonly workbench: Workbench,
    private readonly journals: Journals,
    private readonly storage: MarkerStorage,
    private readonly userMarkers: UserMarkers,
  ) {
    super();
    const { activity, resources } = workbench;
    this.own(registerCommands({ copyFromOtherCheckout: () => this.pick() }));
    this.own(storage.onDidOpen((folders) => activity.run(this.search(folders))));
    activity.run(this.search(resources.folders.all.map(({ resource }) => resource)));
  }

  private async search(folders: readonly Resource[]): Promise<void> {
    await this.journals.checkAll();
    for (const folder of folders.filter((one) => this.storage.ownIn(one).length === 0)) {
      const offers = await this.offersFor(folder);
      const isNew = await this.journals.isNew(folder);
      const best = soleBestMatch(offers.map(({ match }) => match));
      const former = offers.find(({ match }) => match === best);
      // Copy on a guess only at the first opening. The old markers stay, and must not return after being deleted here.
      if (former?.match === 'moved') await this.take(former);
      else if (former && isNew) await this.copy(former);
      else {
        this.offers = [...this.offers, ...offers];
        const doubtful = offers.filter(({ match }) => match !== 'checkout');
        if (doubtful.length > 0 && isNew) this.ask(doubtful).catch(showError);
      }
    }
    setContext('hasOtherCheckout', this.offers.length > 0);
  }

  private async offersFor(folder: Resource): Promise<Offer[]> {
    return (await this.journals.matchingFoldersOf(folder)).map((relative) => ({ ...relative, folder }));
  }

  private async ask(offers: readonly Offer[]): Promise<void> {
    const old = offers.map(({ path, count }) => `${path ?? 'an earlier folder'} (${counted(count, 'marker')})`);
    const question = `Has this folder been moved? Some of its files match ${old.join(' and ')}.`;
    if (await inform(question, 'Bring the Markers Here')) await this.choose(offers);
  }

  private async pick(): Promise<void> {
    const { all } = this.workbench.resources.folders;
    if (all.length === 0) return void askForFolder();
    const offers = (await Promise.all(all.map(({ resource }) => this.offersFor(resource)))).flat();
    if (offers.length === 0) return void inform('No other checkout of this project has markers of yours.');
    await this.choose(offers);
  }

  private async choose(offers: readonly Offer[]): Promise<void> {
    const { folders } = this.workbench.resources;
    const items = offers.map((offer) => ({
      offer,
      label: withoutIcons(offer.path ?? 'An earlier folder'),
      description: counted(offer.count, 'marker'),
      detail: folders.all.length > 1 ? withoutIcons(`Into ${folders.placeOf(offer.folder).name}`) : undefined,
    }));
    const placeHolder = 'Whose markers should be copied here?';
    const offer = offers.length === 1 ? offers[0] : (await vscode.window.showQuickPick(items, { placeHolder }))?.offer;
    if (offer) await this.copy(offer);
  }

  private async copy(offer: Offer): Promise<void> {
    const count = await this.take(offer);
    const from = offer.path ?? 'an earlier folder';
    void inform(count > 0 ? `Copied ${counted(count, 'marker')} from ${from}.` : `All markers of ${from} are here.`);
  }

  /** Adds the other folder's markers to this one, and resolves to how many were new. */
  private async take(offer: Offer): Promise<number> {
    const { folder, match } = offer;
    const journal = this.journals.profile.journal(offer.name);
    await journal.check();
    const records = await journal.peek();
    const texts = await textsFor(records, journal.texts);
    const stored = records.map((record) => fromJournal(record, folder, texts));
    const count = await this.userMarkers.adopt(folder, stored, match === 'moved');
    // Remove the old journal only once its markers are stored here. If kept, they would return outdated when the folder
    // moves back.
    if (match === 'moved') await this.journals.profile.remove(offer.name);
    this.offers = this.offers.filter(({ name }) => name !== offer.name);
    setContext('hasOtherCheckout', this.offers.length > 0);
    return count;
  }
}
