<?xml version="1.0" encoding="UTF-8"?>
<!-- Any delimited file as aligned columns. The first 20 are each as wide as their longest value; further ones share a width. -->
<setting ver="1.0">
  <param code="Gap" type="Numeric" default="2" remarks="The spaces between two columns."/>
  <input format="delimited" trim="true">
    <section code="row" isdetail="true">
      <field code="Cell" repeat="*"/>
    </section>
  </input>
  <output format="fixed">
    <section code="line" each="row">
      <!-- JOIN leaves out blank values, so each gets a mark that no value can hold, which is then taken off. -->
      <field code="Line" size="1" overflow="extend" trim="false" formula="
        REPLACE(RECORD(JOIN(PADRIGHT(REPLACE(REPLACE(REPLACE(Cell, CHAR(13), ' '), CHAR(10), ' '), CHAR(9), ' '), param|Gap + SWITCH(INDEX(),
          1, FILE(MAX(LEN(Cell[1]))), 2, FILE(MAX(LEN(Cell[2]))), 3, FILE(MAX(LEN(Cell[3]))), 4, FILE(MAX(LEN(Cell[4]))),
          5, FILE(MAX(LEN(Cell[5]))), 6, FILE(MAX(LEN(Cell[6]))), 7, FILE(MAX(LEN(Cell[7]))), 8, FILE(MAX(LEN(Cell[8]))),
          9, FILE(MAX(LEN(Cell[9]))), 10, FILE(MAX(LEN(Cell[10]))), 11, FILE(MAX(LEN(Cell[11]))), 12, FILE(MAX(LEN(Cell[12]))),
          13, FILE(MAX(LEN(Cell[13]))), 14, FILE(MAX(LEN(Cell[14]))), 15, FILE(MAX(LEN(Cell[15]))), 16, FILE(MAX(LEN(Cell[16]))),
          17, FILE(MAX(LEN(Cell[17]))), 18, FILE(MAX(LEN(Cell[18]))), 19, FILE(MAX(LEN(Cell[19]))), 20, FILE(MAX(LEN(Cell[20]))),
          FILE(MAX(LEN(Cell))))) &amp; CHAR(10) &amp; '.', '')), CHAR(10) &amp; '.', '')"/>
    </section>
  </output>
</setting>
