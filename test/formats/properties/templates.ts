// Templates that use much of the language, each with an input that it converts.

const BATCHES_TO_CSV = `<setting ver="1.0">
  <input format="fixed">
    <section code="head"><field code="Kind" size="1" identifier="H"/><field code="Made" size="6" type="Date" format="YYMMDD"/></section>
    <group code="batch" isdetail="true">
      <section code="entry" isdetail="true" min="1">
        <field code="Kind" size="1" identifier="E"/>
        <field code="Name" size="5"/>
        <field code="Amount" size="6" type="Numeric" scale="2" pad="0"/>
        <field code="Due" size="8" type="Date" format="YYYYMMDD"/>
        <field code="Tax" formula="ROUND(Amount * 0.2, 2)"/>
      </section>
      <section code="close">
        <field code="Kind" size="1" identifier="C"/>
        <field code="Total" size="7" type="Numeric" scale="2" pad="0" control="SUM(entry|Amount)"/>
      </section>
    </group>
    <section code="end"><field code="Count" size="3" type="Numeric" pad="0" control="COUNT(batch)"/></section>
  </input>
  <output format="delimited">
    <section code="top"><field code="All" formula="SUM(entry|Amount)"/><field code="Made"/></section>
    <group code="lot" each="batch">
      <section code="row" each="entry" when="Amount > 0">
        <field code="Number" formula="SEQ()"/>
        <field code="Name" formula="PADLEFT(UPPER(Name), 7) &amp; MID(Name, 1, 2)"/>
        <field code="Share" formula="Amount / FILE(SUM(Amount))" format="0.0%"/>
        <field code="Late" formula="IF(DAYSBETWEEN(Made, Due) > 9, ADDDAYS(Due, 1), Due)" format="D MMM YY"/>
        <field code="Tax"/>
      </section>
      <section code="sum"><field code="Rows" control="COUNT(row)"/><field code="Most" formula="MAX(entry|Due)"/></section>
    </group>
  </output>
</setting>`;

const CSV_TO_BATCHES = `<setting ver="1.0">
  <lookup code="kinds"><entry key="c" value="22"/></lookup>
  <input format="delimited" headings="true">
    <section code="entry" isdetail="true">
      <field code="Name" required="true"/>
      <field code="Amount" type="Numeric"/>
      <field code="Due" type="Date" format="MM/DD/YYYY"/>
      <field code="Kind" default="c" values="c,s"/>
    </section>
  </input>
  <output format="fixed" sort="entry|Due DESC" block="4" filler="9">
    <group code="batch" by="entry|Due">
      <section code="open" size="24"><field code="Due" size="8" format="YYYYMMDD"/><field code="Names" size="2" formula="COUNTDISTINCT(entry|Name)"/></section>
      <section code="line" size="24" each="entry">
        <field code="Kind" size="2" formula="LOOKUP(kinds, entry|Kind, '32')"/>
        <field code="Name" size="4" overflow="truncate"/>
        <field code="Amount" size="8" scale="2" pad="0" sign="overpunch"/>
        <field code="Running" size="10" formula="RUNNINGSUM(entry|Amount) + @Amount"/>
      </section>
    </group>
    <section code="end" size="24"><field code="Total" size="12" control="SUM(line|Amount)"/><field code="Records" size="3" control="RECORDS()"/></section>
  </output>
</setting>`;

const REPEATS_TO_JSON = `<setting ver="1.0">
  <input format="delimited" delimiter=";">
    <section code="entry" isdetail="true">
      <field code="Name"/>
      <field code="Count" type="Numeric"/>
      <fields code="batch" repeat="Count"><field code="Amount" type="Numeric"/><field code="Due" type="Date"/></fields>
      <field code="Note" when="Count > 1"/>
    </section>
  </input>
  <output format="jsonl">
    <section code="row" each="entry|batch">
      <field code="Name"/>
      <field code="Index" formula="INDEX() * 2"/>
      <field code="Amount" formula="COALESCE(Amount, 0) - AVG(Amount)"/>
      <field code="Due" formula="TEXT(Due, 'YYYY') &amp; Note"/>
    </section>
  </output>
</setting>`;

export const CONVERSIONS = [
  [
    BATCHES_TO_CSV,
    'H260101\nEAda  00105020260307\nEZoë  00000020260105\nC0001050\nEBo   00022520260102\nC0000225\n002\n',
  ],
  [
    CSV_TO_BATCHES,
    'Name,Amount,Due,Kind\n"Okafor, Ada",10.50,03/07/2026,\nZoë,-2,1/5/2026,s\nBo,"1,000",03/07/2026,c\n',
  ],
  [REPEATS_TO_JSON, 'Ada;2;1.5;2026-01-31;;2025-12-31;late\nBo;0\nZoë;1;3;\n'],
];
