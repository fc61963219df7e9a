/** "1 file", "2,000 files". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${count === 1 ? noun : plural}`;
}

/** "a, b, and c", or past a limit "a, b, and 3 more". */
export function listed(items: readonly string[], limit = Infinity): string {
  const more = items.length > limit ? [`${formatNumber(items.length - limit)} more`] : [];
  return new Intl.ListFormat('en').format([...items.slice(0, limit), ...more]);
}

export function formatNumber(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Why a file is refused: "It is larger than 4 MB." */
export function tooLarge(maxBytes: number): string {
  return `It is larger than ${maxBytes < 2 ** 20 ? `${maxBytes / 2 ** 10} KB` : `${maxBytes / 2 ** 20} MB`}.`;
}

/** Fits text on one line of at most `limit` characters. */
export function oneLine(text: string, limit = 300): string {
  const line = text
    .slice(0, limit * 4)
    .replace(/\s+/g, ' ')
    .trim();
  if (line.length <= limit && text.length <= limit * 4) return line;
  return `${line.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

const MINUTES_IN = { year: 525_600, month: 43_200, day: 1440, hour: 60, minute: 1 };

/** "3 hours ago" */
export function ago(milliseconds: number): string {
  const minutes = milliseconds / 60_000;
  const unit = Object.entries(MINUTES_IN).find(([, length]) => minutes >= length);
  return `${unit ? counted(Math.floor(minutes / unit[1]), unit[0]) : 'less than a minute'} ago`;
}
