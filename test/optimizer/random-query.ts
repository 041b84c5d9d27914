/**
 * Random queries that mean the same in Spark SQL and in DuckDB. Every relation has the columns a INT, b BIGINT,
 * d DECIMAL and s STRING, with few values and some NULLs, so any relation fits anywhere.
 */

const tableOf = (rows: number, salt: number, b: string) => `
  SELECT CAST(CASE WHEN id % 11 = ${salt} THEN NULL ELSE (id * ${salt + 2}) % 7 END AS INT) AS a,
         CAST(${b} AS BIGINT) AS b,
         CAST(CASE WHEN id % 13 = ${salt} THEN NULL ELSE (id % 5) * 1.25 - 2 END AS DECIMAL(8, 2)) AS d,
         CASE WHEN id % 9 = ${salt} THEN NULL ELSE 'v' || CAST((id * ${salt + 1}) % 4 AS STRING) END AS s
  FROM range(${rows}) AS t(id)`;

/** `big` fills three chunks, and its `b` rises with the row, so that chunks can be skipped. */
export const TABLES = {
  big: tableOf(140_000, 1, '(id - id % 20000) / 20000'),
  t1: tableOf(23, 2, 'id % 6'),
  t2: tableOf(9, 4, 'CASE WHEN id = 3 THEN NULL ELSE id - 2 END'),
  t3: tableOf(4, 0, 'id * 4000000000'),
  t0: tableOf(0, 0, 'id'),
};

/** The names of the relations whose columns can be read. As in Spark, a subquery sees one level out. */
type Scope = readonly string[];

const ALL = 'a, b, d, s';

export class QueryMaker {
  readonly #below: (limit: number) => number;
  #names = 0;

  /** `below(n)` is a random whole number under `n`. Smaller numbers give simpler queries. */
  constructor(below: (limit: number) => number) {
    this.#below = below;
  }

  /** Counts equal rows, which keeps the result small without hiding a difference. */
  query(overBigTable: boolean): string {
    const relation = overBigTable ? this.#select([], 1, 'big') : this.#query([], 3);
    return `SELECT ${ALL}, count(*) AS n FROM (${relation}) AS result GROUP BY ${ALL}`;
  }

  #pick<Item>(...items: Item[]): Item {
    return items[this.#below(items.length)];
  }

  #oneOf(...makers: (() => string)[]): string {
    return this.#pick(...makers)();
  }

  #table(): string {
    return this.#below(20) === 19 ? 't0' : this.#pick('t1', 't2', 't1', 't2', 't3');
  }

  #relation(outer: Scope, depth: number): string {
    const isTable = depth <= 0 || this.#below(3) === 0;
    return isTable ? this.#table() : `(${this.#query(outer, depth - 1)})`;
  }

  #query(outer: Scope, depth: number): string {
    const select = () => this.#select(outer, depth);
    const part = () => this.#select(outer, depth - 1);
    return this.#oneOf(
      select,
      select,
      select,
      select,
      () => `(${part()}) ${this.#pick('UNION ALL', 'UNION ALL', 'UNION', 'EXCEPT', 'INTERSECT')} (${part()})`,
      () => {
        const order = `${this.#pick('a', 'b DESC', 's DESC NULLS FIRST')}, ${ALL}`;
        return `SELECT * FROM (${part()}) AS sorted ORDER BY ${order} LIMIT ${this.#pick('3', '1', '4 OFFSET 2', '0')}`;
      },
      () => {
        const name = `w${++this.#names}`;
        const uses = [this.#select(outer, 0, name), this.#select(outer, 0, name)];
        return `WITH ${name} AS (${this.#select([], depth - 1)}) ${uses.join(' UNION ALL ')}`;
      },
    );
  }

  #select(outer: Scope, depth: number, first?: string): string {
    const { from, own } = this.#from(outer, depth, first);
    const scope = [...outer, ...own];
    const where = this.#below(outer.length > 0 ? 4 : 2) === 0 ? '' : ` WHERE ${this.#filter(outer, own, depth)}`;
    const column = (name: string) => `${this.#pick(...own)}.${name}`;
    const [a, b, d, s] = ['a', 'b', 'd', 's'].map(column);
    const list = (...items: string[]) =>
      `CAST(${items[0]} AS INT) AS a, CAST(${items[1]} AS BIGINT) AS b, CAST(${items[2]} AS DECIMAL(18, 2)) AS d, ` +
      `${items[3]} AS s FROM ${from}${where}`;
    const fold = () => this.#aggregate(own);
    const having = () => this.#pick('', '', ' HAVING count(*) > 1', ` HAVING max(${a}) > 2`, ' HAVING count(*) = 0');
    return this.#oneOf(
      () => `SELECT ${list(a, b, d, s)}`,
      () => `SELECT ${list(`(${this.#number(own, depth)}) % 100`, this.#number(scope, 0), `${d} + 1`, s)}`,
      () => `SELECT ${list(`coalesce(${a}, 9)`, this.#scalar(own, depth), d, `coalesce(${s}, 'none')`)}`,
      () => `SELECT DISTINCT ${list(a, `${b} % 2`, '1', s)}`,
      () => `SELECT ${list(a, fold(), `max(${d})`, `min(${s})`)} GROUP BY ${a}${having()}`,
      () => `SELECT ${list(`count(${a}) % 100`, fold(), `sum(${d})`, `max(${s})`)}${having()}`,
      () => `SELECT ${list(a, fold(), `min(${d})`, s)} GROUP BY GROUPING SETS ((${a}, ${s}), (${a}), (${s}))`,
      () => {
        const call = this.#pick('rank()', 'dense_rank()', `sum(${a})`, 'count(*)');
        return `SELECT ${list(a, `${call} OVER (PARTITION BY ${this.#pick(a, s)} ORDER BY ${d})`, d, s)}`;
      },
    );
  }

  #from(outer: Scope, depth: number, first?: string): { from: string; own: Scope } {
    const own = [`r${++this.#names}`];
    let from = `${first ?? this.#relation(outer, depth)} AS ${own[0]}`;
    for (let joins = this.#pick(0, 0, 1, 1, depth > 1 ? 2 : 0); joins > 0; joins--) {
      const name = `r${++this.#names}`;
      if (depth > 0 && this.#below(5) === 4) {
        const lateral = this.#query(own, depth - 1);
        from += ` ${this.#pick('JOIN', 'LEFT JOIN')} LATERAL (${lateral}) AS ${name} ON true`;
      } else {
        const type = this.#pick('JOIN', 'JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN');
        const extra = this.#below(3) === 2 ? ` AND ${this.#condition([...own, name], 0)}` : '';
        from += ` ${type} ${this.#relation(outer, depth - 1)} AS ${name} ON ${this.#link(own, [name])}${extra}`;
      }
      own.push(name);
    }
    return { from, own };
  }

  #filter(outer: Scope, own: Scope, depth: number): string {
    const local = () => (this.#below(3) === 2 ? this.#condition([...outer, ...own], 0) : this.#condition(own, depth));
    if (outer.length === 0) return local();
    const link = () => this.#link(outer, own);
    return this.#oneOf(
      link,
      () => `${link()} AND ${local()}`,
      () => `${link()} AND ${link()}`,
      local,
    );
  }

  /** A comparison between two groups of relations, mostly one that a hash join can use. */
  #link(left: Scope, right: Scope): string {
    const [x, y] = [this.#pick(...left), this.#pick(...right)];
    return this.#pick(
      `${x}.a = ${y}.a`,
      `${x}.b = ${y}.b`,
      `${x}.a = ${y}.b`,
      `${x}.s = ${y}.s`,
      `${x}.d = ${y}.d`,
      `${x}.a = ${y}.a AND ${x}.b <> ${y}.b`,
      `${x}.a + 1 = ${y}.a`,
      `${x}.a IS NOT DISTINCT FROM ${y}.a`,
      `${x}.a < ${y}.a`,
    );
  }

  #condition(scope: Scope, depth: number): string {
    const column = (name: string) => `${this.#pick(...scope)}.${name}`;
    const operator = () => this.#pick('=', '<', '>=', '<>', '>', '<=');
    const simple = () =>
      this.#oneOf(
        () => `${column(this.#pick('a', 'b', 'd'))} ${operator()} ${this.#pick('2', '0', '4', '0.5', '3000000000')}`,
        () => `${column('s')} ${this.#pick("= 'v1'", "< 'v2'", "IN ('v0', 'v3')", "LIKE '%2'")}`,
        () => `${column(this.#pick('a', 'b', 's'))} IS ${this.#pick('NULL', 'NOT NULL')}`,
        () =>
          `${column(this.#pick('a', 'b'))} ${this.#pick('IN (1, 2, 5)', 'NOT IN (0, 3)', 'IN (4, NULL)', 'BETWEEN 1 AND 4')}`,
        () => `${this.#number(scope, 0)} ${operator()} ${this.#number(scope, 0)}`,
      );
    const subquery = () => `(${this.#query(scope, depth - 1)}) AS q${++this.#names}`;
    const nested = () =>
      this.#oneOf(
        () => `${this.#pick('', 'NOT ')}EXISTS (${this.#query(scope, depth - 1)})`,
        () => `${column('a')} ${this.#pick('IN', 'NOT IN')} (SELECT ${this.#pick('a', 'b')} FROM ${subquery()})`,
        () => `${column('b')} ${operator()} ${this.#scalar(scope, depth)}`,
      );
    const any = depth > 0 && this.#below(3) > 0 ? nested : simple;
    return this.#oneOf(
      any,
      any,
      () => `(${any()} OR ${simple()})`,
      () => `${simple()} AND ${any()}`,
      () => `NOT (${any()} AND ${simple()})`,
      () => {
        const common = simple();
        return `((${common} AND ${simple()}) OR (${simple()} AND ${this.#pick(common, simple())}))`;
      },
    );
  }

  #number(scope: Scope, depth: number): string {
    const column = () => `${this.#pick(...scope)}.${this.#pick('a', 'b')}`;
    return this.#oneOf(
      column,
      column,
      () => `${column()} ${this.#pick('+ 1', '% 3', '* 2')}`,
      () => `${column()} - ${column()}`,
      () => `coalesce(${column()}, ${this.#pick('0', column())})`,
      () => (depth > 0 ? `CASE WHEN ${this.#condition(scope, depth)} THEN 1 ELSE ${column()} END` : '3'),
    );
  }

  #scalar(outer: Scope, depth: number): string {
    if (depth <= 0) return this.#number(outer, 0);
    const { from, own } = this.#from(outer, depth - 1);
    const rows = `FROM ${from} WHERE ${this.#filter(outer, own, depth - 1)}`;
    return this.#oneOf(
      () => `(SELECT ${this.#aggregate(own)} ${rows})`,
      () => `(SELECT ${this.#aggregate(own)} + ${this.#number(outer, 0)} ${rows})`,
      () => `(SELECT ${this.#aggregate(own)} ${rows} HAVING count(*) < 3)`,
      () => `(SELECT ${own[0]}.b ${rows} ORDER BY 1 DESC LIMIT 1)`,
    );
  }

  #aggregate(own: Scope): string {
    const value = `${this.#pick(...own)}.a`;
    return this.#pick(
      'count(*)',
      `sum(${value})`,
      `count(${value})`,
      `min(${value})`,
      `count(DISTINCT ${value})`,
      `sum(DISTINCT ${value}) + count(*)`,
      `count(DISTINCT ${own[0]}.s) + sum(DISTINCT ${value})`,
      `count(DISTINCT ${value}) FILTER (WHERE ${own[0]}.d > 0)`,
    );
  }
}
