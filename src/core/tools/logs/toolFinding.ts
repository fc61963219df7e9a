import {
  placeAt,
  type ColumnUnit,
  type WrittenFinding,
  type WrittenPath,
  type WrittenPlace,
} from '../reading/writtenReport';
import type { LogTool } from '../tool';
import { toolOf } from './knownTools';
import type { Position } from './locatedLine';
import type { Log } from './log';
import { severityOfLevel, type Remark } from './remark';

/** A finding under its tool's name, with columns and severity as that tool means them. */
export function toolFinding(
  log: Log,
  file: WrittenPath,
  position: Position,
  { level, code, message }: Remark,
  tool = toolOf({ path: file.written, code, message }, log),
): WrittenFinding {
  return {
    message,
    severity: level === undefined ? (tool.severityOf?.(code ?? '') ?? 'warning') : severityOfLevel(level),
    source: tool.source,
    code,
    place: { ...placeFor(tool, code, file, position), ...(position.cell !== undefined && { cell: position.cell }) },
    ...(level === undefined && { hasNoLevel: true }),
  };
}

export function columnUnitOf(
  { columns, columnsByCode = {} }: Pick<LogTool, 'columns' | 'columnsByCode'>,
  code = '',
): ColumnUnit | undefined {
  return Object.entries(columnsByCode).find(([pattern]) => new RegExp(`^(?:${pattern})$`).test(code))?.[1] ?? columns;
}

function placeFor(
  tool: LogTool,
  code: string | undefined,
  file: WrittenPath,
  { line, column, endLine, endColumn }: Position,
): WrittenPlace {
  return placeAt(file, line, {
    unit: columnUnitOf(tool, code) ?? 'utf16',
    column: column !== undefined && tool.countsFromZero ? column + 1 : column,
    endLine,
    endColumn: endColumn !== undefined && tool.hasInclusiveEnd ? endColumn + 1 : endColumn,
  });
}
