import { describe, expect, test } from 'vitest';
import { readingModel, writingModel } from '../../../src/engine/mirror';
import { converted, converts, refuses, reports } from './run';
import { BANK, BANK_FILE, SALES, group, input, layoutFile, lines, marked, output, section, setting } from './build';

describe('layout files', () => {
  const files = {
    'bank.xml': layoutFile(BANK),
    'signs.xml': layoutFile([
      marked('D* when="D|A > 0"', '#A', 'Twice formula="D|A * 2"', 'Reserved', '#Spare'),
      marked('O?', 'X'),
      marked('T', '#S control="SUM(Twice)"'),
    ]),
    'short.xml': layoutFile(section('D* when="LEN(LINE()) <= 3"', 'A', 'B')),
    'list.xml': layoutFile(section('item*', 'Shop')),
  };
  const into = (file, ...children) => setting(input(SALES), output(children, `layout="${file}"`));
  const payments = (...more) =>
    into(
      'bank.xml',
      section('H', 'Sender value="me"'),
      group(
        'batch by="Region"',
        section('B', 'Day source="sale|Region"'),
        section('E', 'Name source="sale|Shop"'),
        ...more,
      ),
    );
  converts([
    [
      'only what is named is written',
      payments(),
      'W,c,5 E,a,1 E,b,2',
      'H,me B,W E,c,5 C,5 B,E E,a,1 E,b,2 C,3 T,2',
      { files },
    ],
    [
      'a detail that is named',
      payments(section('N when="Amount > 1"', 'Text source="sale|Shop"')),
      'E,a,1 E,b,2',
      'H,me B,E E,a,1 E,b,2 N,b C,3 T,1',
      { files },
    ],
    [
      'each on the section, not on its group',
      into(
        'bank.xml',
        section('H', 'Sender value="me"'),
        group(
          'batch by="Region"',
          section('B', 'Day source="sale|Region"'),
          section('E each="sale" when="Amount > 1"', 'Name source="sale|Shop"'),
        ),
      ),
      'E,a,1 E,b,2',
      'H,me B,E E,b,2 C,2 T,1',
      { files },
    ],
    ['the only section need not be named', into('list.xml'), 'W,c,5', 'c', { files }],
    [
      'a derived field takes no space',
      into('signs.xml', section('D', 'A source="sale|Amount"')),
      'W,c,5',
      'D,5,, T,10',
      { files },
    ],
    [
      'from a layout to itself',
      setting(input([], 'layout="bank.xml"'), output(section('N'), 'layout="bank.xml"')),
      BANK_FILE,
      BANK_FILE,
      { files },
    ],
    [
      'a filter recomputes the controls',
      setting(
        input([], 'layout="bank.xml"'),
        output(group('payment when="Amount > 5"', section('N')), 'layout="bank.xml"'),
      ),
      BANK_FILE,
      'H,acme B,mon E,ada,10 N,x N,y C,10 B,tue C,0 B,wed E,chi,20 N,z C,20 T,3',
      { files },
    ],
    [
      'a derived field added to an input',
      setting(input(section('E', 'Big formula="Amount > 5"'), 'layout="bank.xml"'), output(section('o*', 'Big'))),
      BANK_FILE,
      'true false true',
      { files },
    ],
    [
      'a when on LINE() that holds',
      into('short.xml', section('D', 'A source="sale|Shop"', 'B source="sale|Amount"')),
      'W,c,5',
      'c,5',
      { files },
    ],
  ]);
  refuses([
    [
      "the layout's when is verified",
      into('signs.xml', section('D', 'A source="sale|Amount"')),
      'W,c,5 W,c,-1',
      'condition-not-met 2 D',
      /D\|A > 0/,
      { files },
    ],
    [
      'a when on LINE() is verified',
      into('short.xml', section('D', 'A source="sale|Shop"', 'B source="sale|Amount"')),
      'W,c,5 W,c,15',
      'condition-not-met 2 D',
      /LINE/,
      { files },
    ],
  ]);
  reports([
    [
      'fields that a layout file leaves blank are one warning',
      into('signs.xml', section('D', 'Spare value="1"')),
      'warning unfilled-field',
      /D: nothing fills A, Reserved, so they/,
      { files },
    ],
  ]);
  test.each([
    ['bank.xml', BANK_FILE],
    ['signs.xml', 'D,1,x,2 O,y T,2'],
    ['signs.xml', 'T,0'],
  ])('read and write keep %s: %s', async (name, file) => {
    const records = await converted(files[name], lines(file), { transform: readingModel });
    expect((await converted(files[name], records.text, { transform: writingModel })).text).toBe(lines(file));
  });
});
