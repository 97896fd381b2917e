package app;

import shop.*;

class Client {
    String who(Form f) {
        String t = f.field("token");
        return Tokens.subject(t);
    }
}
