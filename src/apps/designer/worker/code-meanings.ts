// What the commoner codes of the shipped layouts stand for. A code that is not here is shown with no meaning.
type Meanings = Record<string, string> | ((code: string) => string | undefined);

const NACHA_ACCOUNTS: Record<string, string> = { 2: 'checking', 3: 'savings', 4: 'general ledger', 5: 'loan' };

/** The first digit is the kind of account. Of the second, 1 to 4 are credits and 6 to 9 the same kinds of debit. */
function nachaTransaction(code: string): string | undefined {
  if (code === '55') return 'debit to a loan account, as a reversal';
  const [account, digit] = [NACHA_ACCOUNTS[code[0]!], Number(code[1])];
  const side = digit < 5 ? 'credit' : 'debit';
  const kind = [undefined, `return or change of a ${side}`, side, `prenote of a ${side}`, `${side} of no amount`][
    digit % 5
  ];
  return code.length === 2 && account && kind && Number(code) < 57 ? `${kind} to a ${account} account` : undefined;
}

const BAI2_TYPES: Record<string, string> = {
  '010': 'opening ledger balance',
  '015': 'closing ledger balance',
  '030': 'current ledger balance',
  '040': 'opening available balance',
  '045': 'closing available balance',
  '060': 'current available balance',
  '072': 'one-day float',
  '074': 'float of two or more days',
  100: 'total credits',
  115: 'lockbox deposit',
  142: 'ACH credit received',
  165: 'preauthorized ACH credit',
  195: 'incoming money transfer',
  301: 'commercial deposit',
  399: 'miscellaneous credit',
  400: 'total debits',
  451: 'ACH debit received',
  455: 'preauthorized ACH debit',
  475: 'check paid',
  495: 'outgoing money transfer',
  698: 'miscellaneous fees',
  699: 'miscellaneous debit',
};

function bai2Type(code: string): string | undefined {
  const number = /^\d{3}$/.test(code) ? Number(code) : 0;
  return BAI2_TYPES[code] ?? (number < 100 || number >= 700 ? undefined : number < 400 ? 'a credit' : 'a debit');
}

/** BAI2 does not say how many decimals a currency has. */
const inMinorUnits = (amount: string): string | undefined => (amount ? 'in cents or other minor units' : undefined);

const MEANINGS: Record<string, Record<string, Meanings>> = {
  nacha: {
    TransactionCode: nachaTransaction,
    ServiceClass: { 200: 'credits and debits', 220: 'credits only', 225: 'debits only', 280: 'accounting advices' },
    AddendaIndicator: { 0: 'no addenda', 1: 'addenda follow' },
    EntryClass: {
      ARC: 'a check received by mail, converted',
      BOC: 'a check converted in the back office',
      CCD: 'between businesses',
      CIE: 'started by the customer',
      COR: 'notification of change',
      CTX: 'between businesses, with remittance data',
      IAT: 'international',
      POP: 'a check converted at the point of purchase',
      PPD: "prearranged, to or from a person's account",
      RCK: 'a check presented again',
      TEL: 'authorized by telephone',
      WEB: 'authorized on the internet',
    },
  },
  bai2: {
    TypeCode: bai2Type,
    Amount: inMinorUnits,
    ControlTotal: inMinorUnits,
    Status: { 1: 'update', 2: 'deletion', 3: 'correction', 4: 'test only' },
    AsOfModifier: {
      1: 'interim, previous day',
      2: 'final, previous day',
      3: 'interim, same day',
      4: 'final, same day',
    },
    FundsType: {
      0: 'available at once',
      1: 'available in one day',
      2: 'available in two or more days',
      S: 'available in three parts',
      V: 'available on the value date',
      D: 'available in parts, by days',
      Z: 'availability unknown',
    },
  },
  aba: {
    TransactionCode: {
      13: 'debit',
      50: 'credit',
      51: 'government security interest',
      52: 'family allowance',
      53: 'pay',
      54: 'pension',
      55: 'allotment',
      56: 'dividend',
      57: 'debenture or note interest',
    },
  },
};

export function meaningOf(layout: string | undefined, field: string, code: string): string | undefined {
  const meanings = MEANINGS[layout ?? '']?.[field];
  if (typeof meanings === 'function') return meanings(code);
  return meanings && Object.hasOwn(meanings, code) ? meanings[code] : undefined;
}
