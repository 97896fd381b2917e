package pkg.at.some.loc;

import from.another.place.Foo;
import from.another.place.Bar;
import from.another.place.Baz;

public class AUGSample {
    Foo fooObj = new Foo(42, "text");

    public Integer computeSomething(Bar barObj) {
        Baz bazObj = new Baz(this.fooObj);
        if (bazObj.hasCharacteristic()) {
            bazObj.doSomething(barObj);
        }
        return bazObj.getResult();
    }
}
