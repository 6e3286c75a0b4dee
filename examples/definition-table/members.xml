<!-- A CSV file becomes the fixed-width records that a partner's definition table describes. -->
<setting ver="1.0">
  <input format="delimited" headings="true">
    <section code="member" isdetail="true">
      <field code="Name"/>
      <field code="Branch"/>
      <field code="Joined" type="Date"/>
      <field code="Shares" type="Numeric"/>
    </section>
  </input>
  <output layout="register.txt">
    <section code="detail">
      <field code="OPENED" formula="NUMBER(TEXT(Joined, 'YYYYMMDD'))"/>
    </section>
  </output>
</setting>
