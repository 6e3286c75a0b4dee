<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09">
  <CstmrCdtTrfInitn>
    <GrpHdr>
      <MsgId>M20260128090000</MsgId>
      <CreDtTm>2026-01-28T09:00:00</CreDtTm>
      <NbOfTxs>43</NbOfTxs>
      <CtrlSum>955.46</CtrlSum>
      <InitgPty>
        <Nm>Works</Nm>
      </InitgPty>
    </GrpHdr>
    <PmtInf>
      <PmtInfId>M20260128090000</PmtInfId>
      <PmtMtd>TRF</PmtMtd>
      <NbOfTxs>43</NbOfTxs>
      <CtrlSum>955.46</CtrlSum>
      <PmtTpInf>
        <SvcLvl>
          <Cd>SEPA</Cd>
        </SvcLvl>
      </PmtTpInf>
      <ReqdExctnDt><Dt>2026-01-30</Dt></ReqdExctnDt>
      <Dbtr>
        <Nm>Works</Nm>
      </Dbtr>
      <DbtrAcct>
        <Id>
          <IBAN>FO6090009000000009</IBAN>
        </Id>
      </DbtrAcct>
      <DbtrAgt>
        <FinInstnId>
          <Othr>
            <Id>NOTPROVIDED</Id>
          </Othr>
        </FinInstnId>
      </DbtrAgt>
      <ChrgBr>SLEV</ChrgBr>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">1.01</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee AD</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>AD5590000000900000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">2.02</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee AL</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>AL40900000009000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">3.03</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee AT</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>AT449000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">4.04</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee BE</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>BE03900000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">5.05</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee BG</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>BG38TEST90000090000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">6.06</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee CH</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>CH5190000900000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">7.07</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee CY</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>CY80900000009000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">8.08</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee CZ</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>CZ3190009000009000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">9.09</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee DE</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>DE97900000009000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">10.10</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee DK</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>DK9090009000000009</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">11.11</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee EE</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>EE509000900000000009</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">12.12</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee ES</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>ES0890000000009000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">13.13</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee FI</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>FI7190090000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">14.14</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee FR</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>FR8290000000009000000000090</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">15.15</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee GB</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>GB08TEST90000090000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">16.16</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee GI</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>GI83TEST900000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">17.17</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee GR</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>GR3290000009000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">18.18</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee HR</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>HR1090000009000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">19.19</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee HU</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>HU95900000009000000000000009</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">20.20</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee IE</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>IE78TEST90000090000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">21.21</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee IS</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>IS529000000000009000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">22.22</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee IT</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>IT34T9000000000900000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">23.23</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee LI</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>LI6490000900000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">24.24</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee LT</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>LT669000090000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">25.25</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee LU</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>LU149009000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">26.26</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee LV</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>LV71TEST9000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">27.27</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee MC</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>MC6490000000009000000000090</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">28.28</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee MD</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>MD7690900000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">29.29</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee ME</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>ME50900900000000000090</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">30.30</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee MK</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>MK97900900000000090</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">31.31</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee MT</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>MT67TEST90000900000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">32.32</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee NL</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>NL79TEST9000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">33.33</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee NO</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>NO2390009000009</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">34.34</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee PL</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>PL02900000009000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">35.35</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee PT</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>PT59900000009000000000090</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">36.36</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee RO</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>RO61TEST9000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">37.37</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee RS</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>RS60900900000000000090</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">38.38</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee SE</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>SE5590090000000000000009</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">39.39</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee SI</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>SI83900009000000090</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">40.40</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee SK</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>SK2990009000009000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">41.41</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee SM</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>SM62T9000000000900000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">42.42</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee VA</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>VA83900900000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
      <CdtTrfTxInf>
        <PmtId>
          <EndToEndId>NOTPROVIDED</EndToEndId>
        </PmtId>
        <Amt>
          <InstdAmt Ccy="EUR">43.43</InstdAmt>
        </Amt>
        <Cdtr>
          <Nm>Payee TR</Nm>
        </Cdtr>
        <CdtrAcct>
          <Id>
            <IBAN>TR969000009000000000000000</IBAN>
          </Id>
        </CdtrAcct>
      </CdtTrfTxInf>
    </PmtInf>
  </CstmrCdtTrfInitn>
</Document>
