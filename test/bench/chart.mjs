const SERIES = [
  { key: 'peer', label: 'peer', colour: '#9aa3ad' },
  { key: 'one', label: 'Flatwright, 1 thread', colour: '#5b9bd5' },
  { key: 'two', label: 'Flatwright, 2 threads', colour: '#1f4e86' },
];
const [LEFT, TOP, LONGEST, BAR, ROW] = [120, 58, 500, 11, 44];

/** A bar chart of megabytes a second, as SVG. */
export function chart(results) {
  const scale = LONGEST / Math.max(...results.flatMap(({ one, two }) => [one, two]));
  const legend = SERIES.map(({ label, colour }, index) => {
    const left = LEFT + [0, 70, 230][index];
    return `<rect x="${left}" y="34" width="10" height="10" fill="${colour}"/><text x="${left + 15}" y="43">${label}</text>`;
  });
  const rows = results.flatMap((result, row) => [
    `<text x="${LEFT - 8}" y="${TOP + row * ROW + 21}" text-anchor="end">${result.name}</text>`,
    ...SERIES.flatMap(({ key, colour }, index) => {
      if (!result[key]) return [];
      const [top, width] = [TOP + row * ROW + index * BAR, Math.round(result[key] * scale)];
      const label = `${result[key].toFixed(0)}${key === 'peer' ? ` ${result.peerName}` : ''}`;
      return `<rect x="${LEFT}" y="${top}" width="${width}" height="${BAR - 1}" fill="${colour}"/><text x="${LEFT + width + 4}" y="${top + 9}" font-size="10">${label}</text>`;
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${LEFT + LONGEST + 50}" height="${TOP + results.length * ROW}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="${LEFT}" y="20" font-size="14" font-weight="bold">Megabytes of input a second, file to file</text>`,
    ...legend,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
