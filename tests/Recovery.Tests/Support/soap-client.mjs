// A client that the package soap generates from a WSDL. Each line of input is a call, and each of output its outcome.
import { createInterface } from "node:readline";
import soap from "soap";

const [wsdl, endpoint, namespace, version] = process.argv.slice(2);
const client = await soap.createClientAsync(wsdl, { endpoint, forceSoap12Headers: version === "1.2" });
for await (const line of createInterface({ input: process.stdin })) {
  const { method, args, header, password } = JSON.parse(line);
  client.clearSoapHeaders();
  client.addSoapHeader({ MultiSpeakMsgHeader: { attributes: { xmlns: namespace, ...header } } });
  client.setSecurity(password ? new soap.BasicAuthSecurity("head end", password) : undefined);
  try {
    const [result, xml] = await client[`${method}Async`](args, { proxy: false });
    console.log(JSON.stringify({ result, xml }));
  } catch (error) {
    const fault = error.root?.Envelope?.Body?.Fault;
    console.log(JSON.stringify({ status: error.response?.status, fault: fault ?? String(error) }));
  }
}
