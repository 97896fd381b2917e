package app;

import shop.*;

class Uses {
    Request badChain() {
        return Request.builder().url("a").build();
    }

    Request badSteps() {
        Request.Builder b = Request.builder();
        b.url("a");
        return b.build();
    }

    Request okOtherOrder() {
        return Request.builder().timeout(9).url("a").build();
    }

    Request okSteps() {
        Request.Builder b = Request.builder();
        b.timeout(9);
        b.url("a");
        return b.build();
    }
}
