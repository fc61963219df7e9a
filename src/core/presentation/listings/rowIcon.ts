import { priorityOf, severityOf, type Marker, type Severity } from '../../model/markers/marker';
import type { Registry } from '../../registry/registry';
import { HIGH_PRIORITY_LOOK, isDoneTask, styleOf } from '../annotations/style';

/** The icon of a row: a codicon name and a theme colour. */
export interface RowIcon {
  readonly icon: string;
  readonly color?: string | undefined;
}

export const SEVERITY_ICONS: Readonly<Record<Severity, RowIcon>> = {
  error: { icon: 'error', color: 'problemsErrorIcon.foreground' },
  warning: { icon: 'warning', color: 'problemsWarningIcon.foreground' },
  info: { icon: 'info', color: 'problemsInfoIcon.foreground' },
  hint: { icon: 'lightbulb', color: 'descriptionForeground' },
};

export function rowIconOf(marker: Marker, registry: Registry): RowIcon {
  if (marker.unplaced) return { icon: 'debug-disconnect', color: 'disabledForeground' };
  if (registry.suppressionOf(marker)) return { icon: 'eye-closed', color: 'disabledForeground' };
  if (isDoneTask(marker, registry)) return { icon: 'pass', color: 'disabledForeground' };
  const usual = defaultIconOf(marker, registry);
  const { icon = usual.icon, color = usual.color } = styleOf(marker, registry)?.row ?? {};
  return { icon, color };
}

function defaultIconOf(marker: Marker, { types }: Registry): RowIcon {
  const severity = severityOf(marker);
  if (severity) return SEVERITY_ICONS[severity];
  if (types.isSubtype(marker.type, 'bookmark')) return { icon: 'bookmark', color: 'markers.bookmark' };
  if (!types.isSubtype(marker.type, 'task')) return { icon: 'circle-outline' };
  const priority = priorityOf(marker);
  if (priority === 'high') return HIGH_PRIORITY_LOOK;
  return { icon: priority === 'low' ? 'arrow-small-down' : 'tasklist', color: 'markers.task' };
}
