package app;

import shop.*;

class Client {
    String who(Form f) {
        String t = f.field("token");
        if (!Tokens.isValid(t)) {
            return null;
        }
        return Tokens.subject(t);
    }
}
