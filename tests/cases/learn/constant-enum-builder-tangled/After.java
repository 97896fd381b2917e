package app;

import corp.tls.*;

class Client {
    Tunnel toPayments(String environment) {
        String peer = "pay-" + environment;
        System.out.println("opening a tunnel to " + peer);
        return Tunnel.builder()
                .peer(peer)
                .retries(2)
                .verify(Verify.FULL)
                .open();
    }
}
