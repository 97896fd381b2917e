package app;

import shop.*;

class Uses {
    String badParameter(String token) {
        return Tokens.subject(token);
    }

    String badOtherToken(String a, String b) {
        return Tokens.isValid(a) ? Tokens.subject(b) : null;
    }

    String okChecked(String token) {
        return Tokens.isValid(token) ? Tokens.subject(token) : null;
    }

    int okOtherUse(Form f) {
        return f.field("a").length();
    }
}
