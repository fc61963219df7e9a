import { fieldsOf, objectsOf, textOf, type Fields } from '../reading/fields';
import type { WrittenFinding } from '../reading/writtenReport';
import type { SarifPlaces } from './sarifPlaces';
import type { SarifRules } from './sarifRules';
import { unreadableFile } from './unreadableFile';

export interface RunFailure {
  readonly reason: string | undefined;
  /** False if the run has an error but claims to have succeeded. */
  readonly isAdmitted: boolean;
}

export function unreadableFilesOf(run: Fields, rules: SarifRules, places: SarifPlaces): WrittenFinding[] {
  return objectsOf(run.invocations)
    .flatMap(notificationsOf)
    .flatMap((notification) => {
      const level = levelOf(notification, run);
      if (level !== 'error' && level !== 'warning') return [];
      return objectsOf(notification.locations)
        .map((location) => places.of(location))
        .filter(({ file }) => file)
        .map((place) => unreadableFile(rules.toolName, place, messageIn(notification, rules), level));
    });
}

export function failuresOf(run: Fields, rules: SarifRules): RunFailure[] {
  return objectsOf(run.invocations).flatMap((invocation) => {
    const { executionSuccessful, exitCodeDescription } = invocation;
    const notifications = notificationsOf(invocation);
    // A tool that says it succeeded may still name single files that it could not parse.
    const error = notifications.find(
      ({ level, locations }) =>
        textOf(level)?.toLowerCase() === 'error' && (executionSuccessful !== true || objectsOf(locations).length === 0),
    );
    if (!error && executionSuccessful !== false) return [];
    const reason = messageIn(error ?? notifications[0] ?? {}, rules) ?? textOf(exitCodeDescription);
    return [{ reason, isAdmitted: executionSuccessful !== true }];
  });
}

function notificationsOf({ toolExecutionNotifications, toolConfigurationNotifications }: Fields): Fields[] {
  return [...objectsOf(toolExecutionNotifications), ...objectsOf(toolConfigurationNotifications)];
}

/** A notification's own level, else the default of its descriptor, else a warning. */
function levelOf({ level, descriptor }: Fields, { tool }: Fields): string {
  const own = textOf(level);
  if (own) return own.toLowerCase();
  const { id, index } = fieldsOf(descriptor);
  const kinds = objectsOf(fieldsOf(fieldsOf(tool).driver).notifications);
  const kind = kinds.find((candidate, at) => (id === undefined ? at === index : candidate.id === id));
  return textOf(fieldsOf(kind?.defaultConfiguration).level)?.toLowerCase() ?? 'warning';
}

function messageIn({ message, exception }: Fields, rules: SarifRules): string | undefined {
  return rules.of({}).say(message) ?? textOf(fieldsOf(exception).message);
}
