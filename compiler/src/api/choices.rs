//! The values of the options that have several.

use rng2xsd_passes::support::{options, session, target};

/// Declares a public enum with the variants of an inner one, and `inner` to get from it to that.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident in $module:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            pub(super) fn inner(self) -> $module::$name {
                match self {
                    $($name::$variant => $module::$name::$variant,)*
                }
            }
        }
    };
}

choice! {
    /// One of the two ways to write RELAX NG.
    Syntax in session {
        /// The XML syntax, usually in `.rng` files.
        Xml,
        /// The compact syntax, usually in `.rnc` files.
        Compact,
    }
}

choice! {
    /// The version of XML Schema to write.
    XsdVersion in target {
        /// XSD 1.0, which every validator reads.
        V1_0,
        /// XSD 1.1, which can say most schemas exactly.
        V1_1,
    }
}

choice! {
    /// Which elements get a global declaration, and so can be the document element.
    Globals in options {
        /// Every element that can.
        All,
        /// Only the start elements, as far as namespaces allow.
        Start,
    }
}

choice! {
    /// What becomes of definitions that an `include` overrides or combines.
    Overrides in options {
        /// The XSD holds the final definitions only.
        Replace,
        /// They become `xs:redefine` wherever XSD allows that.
        Redefine,
    }
}

choice! {
    /// What becomes of the default values that `a:defaultValue` gives to attributes.
    Defaults in options {
        /// They become `default` wherever XSD allows that, so validators fill them in.
        Keep,
        /// The XSD has none.
        Drop,
    }
}

choice! {
    /// The `processContents` of wildcards. Only `Skip` never rejects a valid document.
    ProcessContents in options {
        /// What the wildcard matches is not validated.
        Skip,
        /// It is validated if it has a global declaration.
        Lax,
        /// It must have a global declaration.
        Strict,
    }
}

choice! {
    /// What the XSD is shaped for.
    Profile in target {
        /// Validation and reading: as tight and as close to the source as XSD allows.
        Default,
        /// Code generators such as xjc, xsdata and xsd.exe. It gives up some tightness, with warnings.
        Codegen,
    }
}

choice! {
    /// The version of JAXB that bindings are for.
    JaxbVersion in options {
        /// JAXB 2, with the packages `javax.xml.bind`.
        V2,
        /// Jakarta XML Binding 3 and 4, with the packages `jakarta.xml.bind`.
        V3,
    }
}

choice! {
    /// The query binding of the Schematron rules.
    SchematronBinding in options {
        /// XPath 1.0, which lxml runs. The rules leave out datatypes, patterns and some orders.
        Xslt1,
        /// XPath 2.0.
        Xslt2,
    }
}
