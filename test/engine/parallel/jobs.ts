// Templates that keep every kind of state from one record to the next, each with an input.
import { readFileSync } from 'node:fs';
import { pieces, WORKLOADS } from '../../bench/workloads/index.mjs';

export const lines = (count, line) =>
  Buffer.from(Array.from({ length: count }, (_, index) => line(index)).join(''), 'latin1');
export const ROW = `<section code="row" isdetail="true"><field code="Key"/><field code="Note"/><field code="Amount" type="Numeric"/></section>`;
export const LAST =
  '<section code="last"><field code="Word"/><field code="Rows" type="Numeric" control="COUNT(row)"/></section>';
const BATCHES = `<output format="fixed" block="10" filler="9">
  <group code="batch" by="row|Key">
    <section code="open"><field code="Key" size="4"/><field code="Ahead" size="12" formula="SUM(row|Amount)"/></section>
    <section code="entry" each="row" when="row|Amount &lt;> 7">
      <field code="Note" size="6" formula="REPLACE(row|Note, '&#10;', ' ')" overflow="truncate"/>
      <field code="Place" size="5" formula="SEQ()"/><field code="Through" size="5" formula="FILE(SEQ(entry))"/>
      <field code="Running" size="12" formula="RUNNINGSUM(row|Amount)"/><field code="Amount" size="8"/></section>
    <section code="close"><field code="Total" size="12" type="Numeric" control="SUM(entry|Amount)"/>
      <field code="First" size="4" formula="FIRST(row|Key)"/><field code="Most" size="8" formula="MAX(row|Amount)"/></section>
  </group>
  <section code="end"><field code="Records" size="6" type="Numeric" control="RECORDS()"/></section></output>`;
const key = (index) => `K${Math.floor(index / 23)}`;
export const batched = (input, sections = ROW) =>
  `<setting ver="1.0"><input format="delimited" ${input}>${sections}</input>${BATCHES}</setting>`;
const shipped = (name, sample) => ({ name, template: name, input: readFileSync(`templates/samples/${sample}`) });

export const JOBS = [
  // One thread writes a document.
  ...WORKLOADS.filter(({ name }) => !['200-fields', 'csv-to-xml'].includes(name)).map((workload) => ({
    ...workload,
    input: [...pieces(workload, workload.name === 'groups' ? 450 : 40)][0][0],
  })),
  {
    name: 'line ends inside qualifiers',
    template: batched('delimiter=","'),
    input: lines(300, (index) => `${key(index)},"a\n""${index}"",\n",${index % 11}\r\n${index % 50 ? '' : '\n'}`),
  },
  {
    name: 'terminated fields with no line ends',
    template: batched('terminator="|" newline="none"'),
    input: lines(300, (index) => `${key(index)}|note ${index}|${index}.5|`),
  },
  {
    name: 'a footer known by its place, and an encoding that is decided late',
    template: batched('delimiter=","', ROW + LAST),
    input: lines(301, (index) =>
      index < 300 ? `${key(index)},${index > 200 ? 'caf\xe9' : 'tea'},${index}\n` : 'END,300\n',
    ),
  },
  shipped('nacha-to-csv', 'mixed.ach'),
  shipped('bai2-to-csv', 'statement.bai'),
  shipped('cnab240-to-csv', 'retorno-240.ret'),
  shipped('ghcn-daily-to-csv', 'station.dly'),
];
