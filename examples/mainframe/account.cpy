      * One record for each account, with its latest postings.
       01  ACCOUNT-RECORD.
           05  ACCOUNT-NO          PIC 9(8).
           05  HOLDER              PIC X(20).
           05  ACCOUNT-STATE       PIC X.
               88  IS-OPEN         VALUE 'O'.
               88  IS-CLOSED       VALUE 'C'.
           05  BALANCE             PIC S9(9)V99 COMP-3.
           05  POSTING-COUNT       PIC S9(4) COMP.
           05  POSTING OCCURS 0 TO 12 DEPENDING ON POSTING-COUNT.
               10  POSTED-ON       PIC 9(8).
               10  AMOUNT          PIC S9(7)V99 COMP-3.
