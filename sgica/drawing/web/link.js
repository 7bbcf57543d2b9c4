// A link in the browser. What its parameters are, and how they bear on each other, is in the table
// that runs/link.py sends. Python has the last word on every value.

/**
 * @typedef {object} LinkRow
 * @property {string} default  empty if the parameter is not set
 * @property {string[]} forgottenBy
 * @property {{low: number, high: number, whole: boolean, above_low: boolean, infinite: boolean}=} number
 * @property {string[]=} options
 *
 * @typedef {object} LinkTable
 * @property {string} version
 * @property {Record<string, LinkRow>} rows
 * @property {string[]} scenario  the parameters that decide the run
 * @property {string[]} alwaysWritten
 * @property {string[]} secondRuns  the parameters that name another run by how it differs
 * @property {string[]} cursor  the parameters of the stage
 * @property {{name: string, value: string}} damage  patterns of what mail adds
 *
 * @typedef {Record<string, string | number | boolean | null>} Values  Null asks for the default.
 * @typedef {Record<string, string | null>} Texts
 */

const UNSET = "none"; // In `pin` and `anchor`, this stands for a setting that has no value.

/** @type {(values: Values) => Texts} */
export function textsOf(values) {
  const textOf = (/** @type {Values[string]} */ value) =>
    value === null || value === "" ? null : `${typeof value === "boolean" ? +value : value}`;
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, textOf(value)]));
}

export class Link {
  /** @param {LinkTable} table @param {Texts} texts */
  constructor(table, texts = {}) {
    this.table = table;
    this.texts = texts;
  }

  /** The link of a query, with this link's values for what the query leaves out. */
  /** @param {string} query */
  under(query) {
    const { rows, damage } = this.table;
    const texts = [...new URLSearchParams(query)].map(([name, text]) => [
      name.replace(new RegExp(damage.name), ""),
      text.replace(new RegExp(damage.value), "").replace(/(\de) (?=\d)/i, "$1+"),
    ]);
    return this.with(Object.fromEntries(texts.filter(([name]) => name in rows || name === "v")));
  }

  /** The link of a query. @param {string} query */
  read(query) {
    return new Link(this.table).under(query);
  }

  /** Empty if the parameter is not set. @param {string} name */
  text(name) {
    const { default: usual, options } = this.table.rows[name];
    const text = this.texts[name] ?? usual;
    return !options || options.includes(text) ? text : usual;
  }

  /** Null if the parameter is not set, or cannot be used. @param {string} name */
  number(name) {
    const text = this.text(name);
    const range = this.table.rows[name].number;
    if (!text || !range) return null;
    if (text === "inf" && range.infinite) return Infinity;
    const value = Number(text);
    const aboveLow = range.above_low ? value > range.low : value >= range.low;
    const fits = aboveLow && value <= range.high && (!range.whole || Number.isInteger(value));
    return fits ? value : null;
  }

  /** Null if the parameter is not set. @param {string} name */
  flag(name) {
    return this.text(name) ? ["1", "true"].includes(this.text(name)) : null;
  }

  /** The same for two spellings of one number. @param {string} name */
  meaning(name) {
    return `${this.number(name) ?? this.text(name)}`;
  }

  /** @param {Link} other */
  differencesFrom(other) {
    return Object.keys(this.table.rows).filter(
      (name) => this.meaning(name) !== other.meaning(name),
    );
  }

  /** @type {(names: string[]) => Texts} */
  values(names) {
    return Object.fromEntries(names.map((name) => [name, this.text(name) || null]));
  }

  /** The values that turn another link to this one's run. */
  get scenario() {
    return this.values(this.table.scenario);
  }

  /** Links to the same run, with the truth shown or hidden alike, have the same key. */
  get runKey() {
    return [...this.table.scenario, "own", "truth"].map((name) => this.meaning(name)).join("&");
  }

  /** @param {Values} values */
  with(values) {
    return new Link(this.table, { ...this.texts, ...textsOf(values) });
  }

  /** Like `with`, but as `Link.changed` in Python: it also forgets what has become meaningless. */
  /** @param {Values} values */
  changed(values) {
    let link = this.with(values);
    const different = new Set(link.differencesFrom(this));
    for (const [name, row] of Object.entries(this.table.rows)) {
      const stale = !(name in values) && row.forgottenBy.some((other) => different.has(other));
      if (!stale || link.text(name) === row.default) continue;
      link = link.with({ [name]: null });
      different.add(name);
    }
    for (const name of this.table.secondRuns) {
      if (link.text(name) && !(name in values))
        link = link.with({ [name]: link.naming(this.second(name)) });
    }
    return link;
  }

  /** This link, at the run that `pin` or `anchor` names. @param {string} name */
  second(name) {
    const items = this.text(name).split(/,(?=[a-z_]+:)/);
    const pairs = items.map((item) => item.split(":"));
    const settings = pairs.filter(([setting]) => this.table.scenario.includes(setting));
    return this.with(
      Object.fromEntries(
        settings.map(([setting, text]) => [setting, text === UNSET ? null : text]),
      ),
    );
  }

  /** The text with which this link names another's run. @param {Link} other */
  naming(other) {
    const names = this.table.scenario.filter((name) => this.meaning(name) !== other.meaning(name));
    return (names.length ? names : ["n"])
      .map((name) => `${name}:${other.text(name) || UNSET}`)
      .join();
  }

  toString() {
    const { rows, alwaysWritten } = this.table;
    const isWritten = (/** @type {string} */ name) =>
      alwaysWritten.includes(name) || this.text(name) !== rows[name].default;
    const query = new URLSearchParams();
    for (const name of Object.keys(rows).filter(isWritten)) query.set(name, this.text(name));
    if (this.texts.v) query.set("v", this.texts.v);
    return `${query}`;
  }
}
