# Prints the names that GAP lets no file assign to. `make gap-names` stores them.
SetPrintFormattingStatus("*stdout*", false);
Print("# The keywords and read-only names of GAP ", GAPInfo.Version, ", from `make gap-names`.\n");
for name in Set(Concatenation(NamesGVars(), GAPInfo.Keywords)) do
    is_taken := name in GAPInfo.Keywords or IsReadOnlyGlobal(name) or IsConstantGlobal(name);
    if is_taken and IsAlphaChar(name[1]) and not '@' in name then
        Print(name, "\n");
    fi;
od;
QUIT;
