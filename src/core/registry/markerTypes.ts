import { declaredUnder, eachWithPath, type Contribution, type Report } from '../declarations/contribution';
import { referenceCheck, uniqueById, type Resolving } from '../declarations/resolving';
import { TypeHierarchy } from '../markers/typeHierarchy';

/** Builds the hierarchy. A supertype that is unknown, or that would close a cycle, is reported and left out. */
export function resolveMarkerTypes(sources: readonly Contribution[], report: Report): Resolving {
  const declarations = uniqueById(declaredUnder(sources, 'markerTypes'), report, (_, declared) => {
    report(declared, ['id'], `"${declared.value.id}" is a built-in type. Declare a subtype of it instead.`);
    return undefined;
  });
  const parents = new Map(declarations.map(({ value }) => [value.id, [] as string[]]));
  const checkType = referenceCheck('marker type', parents.keys(), report);

  const all = declarations.map((declared) => {
    const { id, name = id, persistent = false } = declared.value;
    const accepted = parents.get(id) ?? [];
    for (const [parent, path] of eachWithPath(declared.value.super, ['super'])) {
      if (!checkType(parent, declared, path)) continue;
      const cycle = routeBetween(parent, id, parents);
      if (cycle) report(declared, path, `The supertypes form a cycle: ${[id, ...cycle].join(' → ')}.`);
      else accepted.push(parent);
    }
    if (accepted.length === 0 && id !== 'marker') accepted.push('marker');
    return { id, name, persistent, super: accepted };
  });
  return { report, checkType, types: new TypeHierarchy(all) };
}

/** The chain of supertypes that leads from one type to another, both included. */
export function routeBetween(from: string, to: string, parents: ReadonlyMap<string, string[]>): string[] | undefined {
  const routes = new Map([[from, [from]]]);
  for (const [type, route] of routes) {
    if (type === to) return route;
    for (const parent of parents.get(type) ?? []) if (!routes.has(parent)) routes.set(parent, [...route, parent]);
  }
  return undefined;
}
