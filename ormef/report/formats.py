"""The layout of ORMEF's report. Column 1 of each line is carriage control."""

from deckrun.formats import Format

HEADING = Format(
    "'1CASE',F10.0,3X,'RP',F10.5,3X,'CR',F10.5,3X,'P',F10.5,3X,'Q',F10.5,3X,'TB',F12.5,3X,'N',F5.0,3X,'ROE',F8.3"
)
CORRECTED = Format("' CORRECTED: THE BUGS OF THE 1965 PROGRAM ARE MENDED'")
COST_INDEX = Format("' COSTS ARE NOT OF 1965, BUT OF A PLANT COST INDEX OF',F10.1")

NO_DEMISTER = Format("'0NO DEMISTER REQUIRED, STAGE NO',I2,'  MAX ENTRAINMENT = ',F13.6")
DEMISTER_TOO_LARGE = Format("'0AREA DM IS GREATER THAN ADMMAX. STAGE NO ',I2,2F16.8")
WILL_NOT_CONVERGE = Format("' THIS CASE WILL NOT CONVERGE AFTER ',I5,'*****************'")
TEMPERATURE_CROSS = Format("' PDUMP: TEMPERATURE CROSS IN EFFECT',I3,' STAGE',I3")

SUMS = Format("6E16.8")
PLANT = Format(
    """
    '0PLANT PRODUCT RATE GPD  ',E16.8,'   PLANT PRODUCT RATE LB/HR ',E16.8,'   BRINE DEPTH FT  ',E16.8/
    ' PLANT PERFORMANCE RATIO ',E16.8,'   PLANT BLOWDOWN FLOW LB/HR',E16.8,'   LEVEL HEIGHT FT ',E16.8/
    ' TOTAL NO STAGES         ',F16.0,'   STEAM FLOW LB/HR         ',E16.8,'   TRAY WIDTH FACTOR',E15.8/
    ' OCEAN SALT CONC         ',F16.5,'   NO OF MODULES            ',F16.2,'   STAGE ORIFICE COEF',F14.3/
    ' PRODUCT SALT CONC       ',F16.5,'   NO OF TRAY LEVELS        ',F16.1,'   MODULE SHELL VOL',E16.8/
    ' SALT CONC RATIO         ',F16.3,'   TUBE SHEET THICKNESS IN  ',F16.3,'   REACTOR THERMAL EFF',F13.5/
    ' STEAM TEMPERATURE       ',F16.2,'   VAPOR ESCAPE HEIGHT FT   ',F16.3,'   REACTOR SIZE M-W',E16.8/
    ' OCEAN TEMP              ',F16.3,41X,                                 '   TOTAL MEGA WATTS ELEC',E14.6/
    ' BLOWDOWN TEMP           ',F16.2,'   SPLASH PLATE LENGTH IN   ',F16.4/
    ' '
    """
)
HEATER = Format(
    """
    ' BRINE HEATER'/
    '0FLOODING FACTOR         ',F16.5,'   TUBE OUTSIDE DIA         ',E16.5,'   CONDENSER AREA',E17.8/
    ' FOULING FACTOR          ',F16.5,'   TUBE INSIDE DIA          ',F16.5,'   HEATER LENGTH   ',E16.8/
    ' TUBE METAL CONDUCTIVITY ',F16.3,'   TUBE FLOW LB/HR          ',E16.8,'   NO CONDENSER TUBES',E14.6/
    ' TUBE VELOCITY           ',F16.3,'   HEAT TRANSFER COEF',E21.8
    """
)
EFFECT = Format(
    """
    '0'/
    '0EFFECT NO',I5/
    25X,'EVAPORATOR RECOVERY     EVAPORATOR REJECT'/
    ' FLOODING FACTOR         ',2F20.2,'   PERFORMANCE RATIO',F15.5/
    ' FOULING FACTOR          ',2F20.6,'   RECOVERY RATIO P',F16.6/
    ' TUBE VELOCITY           ',2F20.3,'   RATIO OF WO TO WF',F15.6/
    ' TUBE METAL CONDUCTIVITY ',2F20.2,'   MAX BRINE TEMP SHELL SIDE',E16.8/
    ' TUBE OUTSIDE DIAMETER   ',2F20.5,'   MAX BRINE TEMP TUBE SIDE',E16.8/
    ' TUBE INSIDE DIAMETER    ',2F20.6,'   BLOWDOWN TEMP F',E16.8/
    ' TEMP DROP PER STAGE     ',2F20.5,'   COOLANT TEMP F',F17.6/
    ' TUBE FLOW LB/HR         ',2E20.8,'   BLOWDOWN FLOW LB/HR   ',E16.8/
    ' NO OF STAGES            ',2I20,  '   PRODUCT RATE LB/HR        ',E16.8/
    ' HEAT TRANSFER COEF      ',2E20.8,'   RECYCLE FLOW LB/HR        ',E16.8/
    ' CONDENSER AREA          ',2E20.8,'   RETURN FLOW LB/HR         ',E16.8/
    ' TUBE LENGTH             ',2E20.8/
    ' NO OF TUBES             ',2E20.8,'   AVERAGE THERMAL FORCE     ',E16.8/
    65X,                               '   AVERAGE HEAT TRANSFER COEF',E16.8
    """
)
HEADS = Format(
    """
    '0HEADS AND POWER'/
    ' PUMP EFFICIENCY         ',E16.8/
    ' DELIVERY HEAD           ',E16.8,'   REJECT HEAD              ',E16.8,'   HEATER HEAD     ',E16.8/
    ' BLOWDOWN HEAD           ',E16.8,'   PRODUCT HEAD             ',E16.8/
    ' EVAPORATOR HEAD         ',E16.8/
    '0',28X,'HEAD(FT)        POWER MEGA-WATTS'/
    ' DELIVERY PUMP           ',2E20.8/
    ' MAKE-UP PUMP            ',2E20.8
    """
)
FIRST_RECYCLE_PUMP = Format("' RECYCLE PUMP EFFECT ',I2,2X,2E20.8")
FURTHER_RECYCLE_PUMP = Format("21X,I2,2X,2E20.8")
POWER = Format(
    """
    ' BLOWDOWN PUMP           ',2E20.8/
    ' PRODUCT PUMP            ',2E20.8/
    ' DEAERATOR               ',20X,E20.8/
    ' TOTAL PLANT REQUIREMENT ',20X,E20.8
    """
)
UNIT_COSTS = Format(
    """
    '00UNIT COSTS'/
    ' DEAERATOR  $/GPM        ',E16.8,'   PUMPS AND MOTORS $/GPM   ',E16.8,'   ELECTRICAL EQUIP $/KW',E11.5/
    '            $/HP         ',E16.8,'                    $/HP    ',E16.8/
    ' VALVES AND PIPING $/GPM ',E16.8,'   WATER INTAKE $/GPM       ',E16.8,'   SITE WORK $/GPM ',E16.8/
    ' EVAPORATOR AREA $/FT2   ',E16.8,'   REJECT AREA $/FT2        ',E16.8,'   HEATER AREA $/FT2 ',E14.6/
    ' HEATER SHELL $/FT2      ',E16.8,'   EVAP AND REJECT SHELL $/FT3',E14.6,'   MISC CAPITAL $/GPM',E14.6/
    41X,                              '                     $/STAGE',E16.8/
    ' CHEMICAL $/GPM-YR       ',E16.8,'   OPERATING $/GPM  ',E16.8,'MAINT. AND SUPPLIES $/YR-$-CAP',E10.4/
    ' POWER $1KW-HR           ',F16.8,'   HEAT $/MBTU              ',E16.8,'   ANNUAL CAP CHG 1/YR ',F12.4/
    ' EVAP AND REJECT RETUBING',E16.8,'   HEATER RETUBING CHG      ',E16.8,'   INTEREST RATE   ',F16.5/
    ' INDIRECT CHARGE         ',E16.8,'   WATER PLANT LOAD FACTOR  ',F16.2,'   ACID PLANT LOAD FACTOR',F10.3/
    ' ACID PLANT CAP CHG 1/YR ',F16.2
    """
)
CAPITAL_COSTS = Format(
    """
    '0COSTS'/
    '0',30X,'$-DIRECT             $/YEAR              $/KGAL'/
    ' PUMPS AND MOTORS        ',3E20.8/
    ' SITE WORK               ',3E20.8/
    ' SEA INTAKE              ',3E20.8/
    ' EVAPORATOR SHELL        ',3E20.8/
    ' EVAPORATOR AREA         ',3E20.8/
    ' BRINE HEATER            ',3E20.8/
    ' VALVES AND PIPING       ',3E20.8/
    ' ELEC EQUIPMENT          ',3E20.8/
    ' CRANES,BLDG,CONCRETE,ETC',3E20.8/
    ' DEAERATOR               ',3E20.8
    """
)
RUNNING_COSTS = Format(
    """
    ' HEAT                    ',20X,2E20.8/
    ' CHEMICAL                ',20X,2E20.8/
    ' POWER                   ',20X,2E20.8/
    ' OPERATING               ',20X,2E20.8/
    ' MAINTENANCE AND SUPPLIES',20X,2E20.8
    """
)
TOTALS = Format(
    """
    '0TOTAL                   ',20X,2E20.8/
    '0',23X,'$-DIRECT AND INDIRECT       $/GPD               $/YEAR              $/KGAL'/
    ' CAPITAL INVESTMENT      ',2E20.8,20X,E20.8/
    ' REACTOR COST            ',E20.8/
    ' TURBO GENERATOR COST    ',E20.8/
    ' RETUBING COST           ',40X,2E20.8
    """
)

HEAT_PAGE = Format(
    """
    '1EFFECT',I10/
    '0STAGE  TTD      CT     C1      C2          QN         UBAR     HI      HO       OM',
    '         AS       LS      TUBE NO'/
    ' '
    """
)
HEAT_ROW = Format("I4,F8.4,3F8.5,E16.8,4F8.2,E14.6,F8.3,E14.6")
FLOW_PAGE = Format(
    """
    '1EFFECT',I10/
    '0STAGE     WV              WS2             WP2          TV2     TS1     TS2     T1      T2',
    '   BRINE CFM   PROD CFM '/
    ' '
    """
)
FLOW_ROW = Format("I4,3E16.8,5F8.2,2E14.6")
TRAY_PAGE = Format(
    """
    '1EFFECT',I10/
    '0ONE LEVEL OF ONE MODULE'/
    '       VAPOR VEL   TRAY FLOW   TRAY WIDTH   RES TIME                DELP        DELP'/
    ' STAGE   FT/SEC      LB/HR FT      FT       SEC          PV      AVAILABLE    REQUIRED',
    '        A        ALPHA  DTPD'/
    ' '
    """
)
TRAY_ROW = Format("I4,F12.6,E14.6,2F11.6,4E12.5,F8.3,F5.2")
DEMISTER_PAGE = Format(
    """
    '1EFFECT',I10/
    ' STAGE     AREA DM            DPTDM            DTDM            CPROD            WIDDM'
    """
)
DEMISTER_ROW = Format("I6,5E16.8")
