<?xml version="1.0" encoding="utf-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <GetOutageEventStatusByOutageLocation xmlns="http://www.multispeak.org/Version_3.0">
      <location><areaCode>573</areaCode><phone>5550123</phone></location>
    </GetOutageEventStatusByOutageLocation>
  </soap:Body>
</soap:Envelope>
