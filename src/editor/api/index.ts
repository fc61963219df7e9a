import type { MarkersApi } from '../../api';
import type { Workbench } from '../config/workbench';
import type { Fixes } from '../fixes/fixes';
import { ownerOf } from '../host/host';
import type { Keeping } from '../keeping/index';
import type { Sources } from '../sources/index';
import type { Views } from '../views/index';
import { Updaters } from './clients/updaters';
import { createApi } from './markersApi';

/** What other extensions can read, change and register. */
export function activateApi(
  workbench: Workbench,
  { tracker, userMarkers, elements }: Keeping,
  { scans }: Sources,
  { views }: Views,
  fixes: Fixes,
): MarkersApi {
  const updaters = ownerOf(workbench)(new Updaters({ workbench, scans }, tracker, userMarkers));
  return createApi(workbench, { userMarkers, views, fixes, scans, elements, updaters });
}
