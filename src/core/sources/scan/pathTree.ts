import { getOrCreate } from '../../collections';

interface Node<T> {
  value?: T;
  children?: Map<string, Node<T>>;
}

/** A map by path that can delete a whole folder without looking at the other paths. */
export class PathTree<T> {
  private readonly root: Node<T> = {};

  get(path: string): T | undefined {
    return this.find(path)?.value;
  }

  set(path: string, value: T): void {
    let node = this.root;
    for (const name of namesIn(path))
      node = getOrCreate((node.children ??= new Map<string, Node<T>>()), name, () => ({}));
    node.value = value;
  }

  /** Deletes a path and everything under it. Returns whether there was anything. */
  deleteUnder(path: string): boolean {
    return prune(this.root, namesIn(path));
  }

  values(): T[] {
    const values: T[] = [];
    const visit = ({ value, children }: Node<T>): void => {
      if (value !== undefined) values.push(value);
      children?.forEach(visit);
    };
    visit(this.root);
    return values;
  }

  private find(path: string): Node<T> | undefined {
    return namesIn(path).reduce<Node<T> | undefined>((node, name) => node?.children?.get(name), this.root);
  }
}

function prune<T>(node: Node<T>, [name, ...rest]: readonly string[]): boolean {
  if (name === undefined) {
    const hadAny = !isEmpty(node);
    node.value = node.children = undefined;
    return hadAny;
  }
  const child = node.children?.get(name);
  if (!child || !prune(child, rest)) return false;
  if (isEmpty(child)) node.children?.delete(name);
  return true;
}

function isEmpty({ value, children }: Node<unknown>): boolean {
  return value === undefined && !children?.size;
}

function namesIn(path: string): string[] {
  return path === '' ? [] : path.split('/');
}
