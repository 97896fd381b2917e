package app;

import shop.*;

class Uses {
    int badLength(Mailbox m) {
        return m.drain().length;
    }

    Message badElement(Mailbox m) {
        Message[] all = m.drain();
        return all[0];
    }

    int okChecked(Mailbox m) {
        Message[] all = m.drain();
        return all == null ? 0 : all.length;
    }
}
