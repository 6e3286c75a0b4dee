/** A field's properties, a value, and its bytes in cp037. */
export const NUMBERS = [
  ['usage="packed" size="3" scale="2"', '-123.45', '12345D'],
  ['usage="packed" size="3" sign="none"', '7', '00007F'],
  ['usage="packed" size="10"', '7', '0000000000000000007C'],
  ['usage="binary" size="2"', '-2', 'FFFE'],
  ['usage="binary" size="10" scale="1"', '-0.1', 'FFFFFFFFFFFFFFFFFFFF'],
  ['usage="float" size="4"', '-1.5', 'BFC00000'],
  ['usage="float" size="8"', '0.1', '3FB999999999999A'],
  ['sign="overpunch" size="3" pad="0"', '-123', 'F1F2D3'],
];
