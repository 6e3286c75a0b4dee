// The usual names of a specification table's columns.

const HEADINGS = {
  name: /^((data )?(field|element|column|item|attribute|variable)( name)?|(data )?name|label|campo|feld(name)?|champ)$/,
  start:
    /^((start(ing)?|begin(ning)?|from|first|beg)( (position|pos|column|col|byte|offset|at))?|(field |record |character |char |byte )?(positions?|pos|location|offset)( (from|start|from to))?|columns|cols|from to|start end|range|von|de)$/,
  end: /^((end(ing)?|to|last|thru|through|stop)( (position|pos|column|col|byte|offset|at))?|(position|pos) (to|end)|bis)$/,
  size: /^((field |max(imum)? |data )?(length|len|size|width)( in (bytes|characters))?|bytes|chars|characters|lg|länge|longueur|tamanho)$/,
  type: /^((data |field )?type|datatype|class|a n|usage|typ|tipo)$/,
  format: /^((data |field |date )?format|(cobol )?(picture|pic)( clause)?|mask|pattern|formato)$/,
  decimals: /^((implied )?(decimals?|dec)( places)?|scale|dp)$/,
  required: /^(required|req|reqd|mandatory|m o|r o|m o c|m r o|(field )?inclusion( requirement)?)$/,
  value: /^((fixed |constant )?value|constant|contents?|literal)$/,
  align: /^(align(ment)?|justif(y|ied|ication)|just)$/,
  pad: /^(pad(ding)?|fill)( char(acter)?)?$/,
  record: /^(record|section|segment)( (type|name))?$/,
  remarks:
    /^((field )?(description|desc)|remarks?|notes?|comments?|definition|meaning|details|(entry )?information|specifications?|source|instructions|(validation )?rules?|validation|explanation)$/,
  number: /^(|(field|item|seq) (no|number|num|nr)|no|nr|num|number|seq|sequence)$/,
};

export type HeadingRole = keyof typeof HEADINGS;

export function roleOf(heading: string): HeadingRole | undefined {
  if (/^\s*(field\s*)?#\s*$/i.test(heading)) return 'number';
  const words = heading
    .slice(0, 100)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/\(.*\)/, '')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
  return words === '' ? undefined : (Object.keys(HEADINGS) as HeadingRole[]).find((role) => HEADINGS[role].test(words));
}

const PLACES: (HeadingRole | undefined)[] = ['start', 'end', 'size', 'format', 'type'];

/** What each column holds; nothing if these cells are not the headings of a specification. */
export function rolesOf(cells: string[]): (HeadingRole | undefined)[] | undefined {
  const roles = cells.map(roleOf);
  // "Column" heads the names in a database's table, and the positions where nothing else does.
  const column = cells.findIndex((cell) => /^\s*col(umn)?\.?\s*$/i.test(cell));
  if (column >= 0 && !roles.some((role) => PLACES.includes(role))) roles[column] = 'start';
  const hasPlace = roles.some((role) => PLACES.includes(role));
  return hasPlace && (roles.includes('name') || roles.includes('remarks')) ? roles : undefined;
}

/** The column that these cells lack, if they look like the headings of a specification but for it. */
export function lackedColumn(cells: string[]): string | undefined {
  const roles = cells.map(roleOf).filter((role) => role !== undefined);
  if (cells.length < 2 || 2 * roles.length < cells.length || rolesOf(cells)) return undefined;
  return roles.some((role) => PLACES.includes(role))
    ? 'no column of names, headed such as Name, Field or Description'
    : 'no column of positions or lengths, headed such as Position, Start or Length';
}
