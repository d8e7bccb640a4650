<?xml version="1.0" encoding="utf-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <MultiSpeakMsgHeader xmlns="http://www.multispeak.org/Version_3.0" MessageID="head-end-1" />
  </soap:Header>
  <soap:Body>
    <ODEventNotification xmlns="http://www.multispeak.org/Version_3.0">
      <ODEvents>
        <outageDetectionEvent objectID="gasp-1001">
          <outageEventType>Outage</outageEventType>
          <outageDetectDeviceType>Meter</outageDetectDeviceType>
          <outageLocation><meterNo>1001</meterNo></outageLocation>
        </outageDetectionEvent>
        <outageDetectionEvent objectID="gasp-1003">
          <outageEventType>Outage</outageEventType>
          <outageDetectDeviceType>Meter</outageDetectDeviceType>
          <outageLocation><meterNo>1003</meterNo></outageLocation>
        </outageDetectionEvent>
        <outageDetectionEvent objectID="gasp-2001">
          <outageEventType>Outage</outageEventType>
          <outageDetectDeviceType>Meter</outageDetectDeviceType>
          <outageLocation><meterNo>2001</meterNo></outageLocation>
        </outageDetectionEvent>
        <outageDetectionEvent objectID="gasp-2002">
          <outageEventType>Outage</outageEventType>
          <outageDetectDeviceType>Meter</outageDetectDeviceType>
          <outageLocation><meterNo>2002</meterNo></outageLocation>
        </outageDetectionEvent>
        <outageDetectionEvent objectID="gasp-9999">
          <outageEventType>Outage</outageEventType>
          <outageDetectDeviceType>Meter</outageDetectDeviceType>
          <outageLocation><meterNo>9999</meterNo></outageLocation>
        </outageDetectionEvent>
      </ODEvents>
    </ODEventNotification>
  </soap:Body>
</soap:Envelope>
