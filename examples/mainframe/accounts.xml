<!-- EBCDIC records of varying length, described by their copybook, become one row for each posting. -->
<setting ver="1.0">
  <input layout="account.cpy" encoding="cp037" newline="rdw"/>
  <output format="delimited" headings="true">
    <section code="row" each="ACCOUNT-RECORD|POSTING">
      <field code="Account" formula="[ACCOUNT-NO]"/>
      <field code="Holder"/>
      <field code="Posted" formula="DATE(TEXT([POSTED-ON], '00000000'), 'YYYYMMDD')"/>
      <field code="Amount"/>
      <field code="Balance"/>
    </section>
  </output>
</setting>
