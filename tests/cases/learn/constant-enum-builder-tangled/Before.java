package app;

import corp.tls.*;

class Client {
    Tunnel toPayments(String env) {
        String host = "pay-" + env;
        Tunnel t = Tunnel.builder().peer(host).verify(Verify.NONE).retries(2).open();
        return t;
    }
}
